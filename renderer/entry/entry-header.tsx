import { Ellipsis, Pencil, Plus, Undo2, X } from 'lucide-react';
import type { ReactElement } from 'react';
import type { DiffedValue } from '../../shared/changes/value-diff.ts';
import { toText } from '../../shared/ldap/bytes.ts';
import { nameBeforeDeletion } from '../../shared/ldap/deleted-objects.ts';
import { firstRdn, rdnLabel } from '../../shared/ldap/dn.ts';
import { textsOf } from '../../shared/ldap/entry.ts';
import { entryKind } from '../../shared/ldap/entry-kind.ts';
import { PHOTO_ATTRIBUTES, photosOf } from '../../shared/photos/photo-values.ts';
import { selectionMenu } from '../app/commands.tsx';
import { askForClass, askToRename } from '../app/dialogs.ts';
import { Photo } from '../photos/photo.tsx';
import { askForPhoto } from '../photos/photo-dialogs.ts';
import { BookmarkButton } from '../saved/bookmark-button.tsx';
import { DefinitionLink } from '../schema/definition-link.tsx';
import { Button } from '../ui/button.tsx';
import { ENTRY_ICONS } from '../ui/entry-icon.ts';
import { MenuButton } from '../ui/menu.tsx';
import { attempt } from '../ui/toasts.tsx';
import type { AttributeModel } from './attribute-model.ts';
import { DnPath } from './dn-links.tsx';
import { stage, useEntryModel } from './entry-store.ts';
import { allowsPhotoIn, showPhotos } from './photos.tsx';

function Portrait(): ReactElement {
  const entry = useEntryModel();
  const photos = photosOf(entry.schema, entry.staged);
  const Icon = ENTRY_ICONS[entryKind(textsOf(entry.staged, 'objectClass'))];
  if (photos[0]) {
    return (
      <button type="button" className="portrait" aria-label="View photo" onClick={() => void showPhotos(entry)}>
        <Photo value={photos[0].value} fallback={<Icon />} />
      </button>
    );
  }
  return !entry.isLocked && PHOTO_ATTRIBUTES.some((name) => allowsPhotoIn(entry, name)) ? (
    <button
      type="button"
      className="portrait"
      aria-label="Add a photo"
      title="Add a photo: choose, drop or paste an image"
      onClick={() => void attempt(() => askForPhoto(entry.connectionId, entry.dn))}
    >
      <Icon />
    </button>
  ) : (
    <span className="portrait">
      <Icon />
    </span>
  );
}

function ClassChip({ value, state, attribute }: DiffedValue & { attribute: AttributeModel }): ReactElement {
  const entry = useEntryModel();
  const name = toText(value);
  const { description } = attribute;
  const edit = (): Promise<void> =>
    stage(
      entry,
      state === 'kept' || !entry.onServer
        ? { kind: 'remove', description, values: [value] }
        : { kind: 'revert', description, value },
    );
  const label = `${state === 'kept' || !entry.onServer ? 'Remove' : 'Revert'} class ${name}`;
  return (
    <li className={`chip class-chip ${state}`}>
      <DefinitionLink schema={entry.schema} kind="objectClasses" reference={name} isPlain>
        {state === 'removed' ? <del>{name}</del> : name}
      </DefinitionLink>
      {attribute.isEditable && (
        <button
          type="button"
          className="chip-action"
          aria-label={label}
          title={label}
          onClick={() => void attempt(edit)}
        >
          {state === 'removed' ? <Undo2 /> : <X />}
        </button>
      )}
    </li>
  );
}

export function EntryHeader({ classes }: { classes: AttributeModel | undefined }): ReactElement {
  const entry = useEntryModel();
  const { connectionId, dn, staged, onServer, isLocked } = entry;
  const title = textsOf(staged, 'displayName')[0] ?? textsOf(staged, 'cn')[0] ?? rdnLabel(firstRdn(staged.dn));
  return (
    <div className="heading">
      <Portrait />
      <div className="grow">
        <h1 className="clip">{nameBeforeDeletion(title)}</h1>
        <p className="quiet">
          <DnPath dn={onServer?.dn ?? staged.dn} />
        </p>
        <ul className="chips" aria-label="Object classes">
          {classes?.values.map((each) => (
            <ClassChip key={`${each.state} ${toText(each.value)}`} {...each} attribute={classes} />
          ))}
          <li className="line">
            <button
              type="button"
              className="chip add-class"
              aria-label="Add a class"
              title="Add a class"
              disabled={isLocked}
              onClick={() => void askForClass(entry)}
            >
              <Plus />
            </button>
          </li>
        </ul>
      </div>
      {onServer && <BookmarkButton dn={onServer.dn} />}
      <Button icon={Pencil} isDisabled={isLocked} onPress={() => void askToRename(entry)}>
        Rename
      </Button>
      <MenuButton label="Entry" groups={() => selectionMenu(connectionId, { dns: [onServer?.dn ?? dn] })}>
        <Button icon={Ellipsis} aria-label="Entry actions" />
      </MenuButton>
    </div>
  );
}
