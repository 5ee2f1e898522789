import { Fragment, type ReactElement } from 'react';
import { joinRdns, rdnsOf } from '../../shared/ldap/dn.ts';
import { isWithin } from '../../shared/ldap/dn-comparison.ts';
import { openEntry } from '../app/workspace-store.ts';
import { useConnection } from '../connections/connection-store.ts';
import { LinkButton } from '../ui/button.tsx';

export function DnLink({ dn, children = dn }: { dn: string; children?: string }): ReactElement {
  const { id } = useConnection();
  return <LinkButton onPress={(keep) => openEntry(id, dn, keep)}>{children}</LinkButton>;
}

/** A DN in which each parent is a link. */
export function DnPath({ dn }: { dn: string }): ReactElement {
  const { roots } = useConnection();
  const rdns = rdnsOf(dn);
  const names = rdns.map((_, index) => joinRdns(rdns.slice(index)));
  const outside = names.findIndex((name) => !roots.some((root) => isWithin(name, root)));
  // The top entry's name is one link: its parts are no entries.
  const parts = outside > 0 ? names.slice(0, outside) : names;
  return (
    <span className="breakable">
      {parts.map((name, index) => {
        const text = index === parts.length - 1 ? name : (rdns[index]?.text ?? '');
        return (
          <Fragment key={name}>
            {index > 0 && ', '}
            {index === 0 ? <bdi>{text}</bdi> : <DnLink dn={name}>{text}</DnLink>}
          </Fragment>
        );
      })}
    </span>
  );
}
