import { Copy, RefreshCw, Server } from 'lucide-react';
import { type ReactElement, useCallback } from 'react';
import { formatLdifEntry } from '../../shared/formats/ldif-writer.ts';
import { nameOfOid } from '../../shared/ldap/oids.ts';
import { summarizeValue } from '../../shared/ldap/value-view.ts';
import { api } from '../app/client.ts';
import { copyText } from '../app/clipboard.ts';
import { useConnection } from '../connections/connection-store.ts';
import { Fact } from '../schema/definition-facts.tsx';
import { useSchemaOrEmpty } from '../schema/schema-store.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { Pending, ProblemNotice } from '../ui/notice.tsx';
import { attempt } from '../ui/toasts.tsx';
import { useLoaded } from '../ui/use-loaded.ts';
import { DnLink } from './dn-links.tsx';

function RootValue({ description, text }: { description: string; text: string }): ReactElement {
  if (text && /(Contexts?|Subentry)$/i.test(description)) return <DnLink dn={text} />;
  const name = nameOfOid(text);
  return (
    <div className="line">
      <span className="grow">{name ?? text}</span>
      {name && <code className="quiet">{text}</code>}
    </div>
  );
}

export function RootDseTab(): ReactElement {
  const { id, profile } = useConnection();
  const schema = useSchemaOrEmpty(id);
  const { value: entry, problem, reload } = useLoaded(useCallback(() => api.readRootDse({ connectionId: id }), [id]));
  if (!entry) return <Pending problem={problem} retry={() => reload()} />;
  return (
    <div className="scroll">
      <div className="heading">
        <span className="portrait">
          <Server />
        </span>
        <div className="grow">
          <h1>Root DSE</h1>
          <p className="quiet">What {profile.name} says about itself</p>
        </div>
        <IconButton icon={RefreshCw} label="Refresh" onPress={() => reload()} />
        <Button
          icon={Copy}
          onPress={() => void attempt(() => copyText(formatLdifEntry(entry), 'the root DSE as LDIF'))}
        >
          Copy as LDIF
        </Button>
      </div>
      <div className="notices">
        <ProblemNotice problem={problem} />
      </div>
      <dl className="root-dse">
        {entry.attributes.map(({ description, values }) => (
          <Fact key={description} label={description}>
            <ul>
              {[...new Set(values.map((value) => summarizeValue(schema, description, value)))].map((text) => (
                <li key={text}>
                  <RootValue description={description} text={text} />
                </li>
              ))}
            </ul>
          </Fact>
        ))}
      </dl>
    </div>
  );
}
