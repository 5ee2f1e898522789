import './models.css';
import { FileCode } from 'lucide-react';
import { type ReactElement, useCallback, useMemo, useState } from 'react';
import type { InputOf } from '../../shared/api/contract.ts';
import type { EntryType } from '../../shared/entry-types/entry-type.ts';
import { definitionName } from '../../shared/schema/definition.ts';
import { byName } from '../../shared/schema/hierarchy.ts';
import { api } from '../app/client.ts';
import { workspaceOf } from '../app/workspace-store.ts';
import { findConnection } from '../connections/connection-store.ts';
import { chooseFolder } from '../files/choose-file.tsx';
import { loadSchema } from '../schema/schema-store.ts';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { Checkbox, Choice, containsText, FindInput, TextField } from '../ui/fields.tsx';
import { Notice, Pending, Placeholder } from '../ui/notice.tsx';
import { useLoaded } from '../ui/use-loaded.ts';
import { showModelReport } from './model-report.tsx';

export type ModelSource = { types: EntryType[] } | { classes: string[]; schemaDn?: string };

const TITLE = 'Generate TypeScript model';

interface Offer {
  connectionId: string;
  schemaDn?: string;
  types: EntryType[];
  classes: string[];
  chosenTypes: string[];
  chosenClasses: string[];
}

/** What the dialog was opened for comes first in each list. */
async function offerFor(connectionId: string, source: ModelSource): Promise<Offer> {
  const schemaDn = ('classes' in source && source.schemaDn) || workspaceOf(connectionId).schemaDn;
  const [schema, known] = await Promise.all([loadSchema(connectionId, schemaDn), api.entryTypes({ connectionId })]);
  const given = 'types' in source ? source.types : [];
  const chosenTypes = given.map(({ name }) => name);
  const chosenClasses = ('classes' in source ? source.classes : [])
    .flatMap((reference) => schema.find('objectClasses', reference) ?? [])
    .map(definitionName);
  return {
    connectionId,
    schemaDn,
    types: [...given, ...known.types.filter(({ name }) => !chosenTypes.includes(name))],
    classes: [...new Set([...chosenClasses, ...schema.ofKind('objectClasses').sort(byName).map(definitionName)])],
    chosenTypes,
    chosenClasses,
  };
}

interface ChecksProps {
  label: string;
  names: string[];
  sought: string;
  chosen: string[];
  onChange(chosen: string[]): void;
}

function Checks({ label, names, sought, chosen, onChange }: ChecksProps): ReactElement {
  const shown = names.filter((name) => containsText(name, sought));
  return (
    <fieldset>
      <legend className="field-label">{label}</legend>
      {shown.length === 0 && <p className="quiet">{sought ? 'None matches.' : 'There are none.'}</p>}
      {shown.map((name) => (
        <Checkbox
          key={name}
          checked={chosen.includes(name)}
          onChange={(isOn) => onChange(isOn ? [...chosen, name] : chosen.filter((each) => each !== name))}
        >
          <span className="clip">{name}</span>
        </Checkbox>
      ))}
    </fieldset>
  );
}

function Preview({ request }: { request: InputOf<'previewModel'> }): ReactElement {
  const { value, problem } = useLoaded(useCallback(() => api.previewModel(request), [request]));
  const [path, setPath] = useState('');
  const file = value?.files.find((each) => each.path === path) ?? value?.files[0];
  if (!value || !file || problem) return <Pending problem={problem} />;
  return (
    <>
      <Choice
        label="File"
        isCompact
        options={value.files.map((each) => each.path)}
        value={file.path}
        onChange={setPath}
      />
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard has to scroll it */}
      <section key={file.path} className="source" aria-label="Preview" tabIndex={0}>
        <pre className="mono">{file.text}</pre>
      </section>
      {value.notices.length > 0 && <Notice tone="warning">{value.notices.join(' ')}</Notice>}
    </>
  );
}

function ModelForm({ offer }: { offer: Offer }): ReactElement {
  const { connectionId, schemaDn } = offer;
  const [typeNames, setTypeNames] = useState(offer.chosenTypes);
  const [classes, setClasses] = useState(offer.chosenClasses);
  const [base, setBase] = useState(findConnection(connectionId)?.roots[0] ?? '');
  const [isStripped, setStripped] = useState(false);
  const [sought, setSought] = useState('');
  const request = useMemo((): InputOf<'previewModel'> => {
    const types = offer.types.filter(({ name }) => typeNames.includes(name));
    return { connectionId, schemaDn, types, classes, base, extension: isStripped ? 'ts' : undefined };
  }, [connectionId, schemaDn, offer, typeNames, classes, base, isStripped]);
  const isEmpty = typeNames.length + classes.length === 0;
  const generate = async (): Promise<boolean> => {
    // Bad input is told before a folder is asked for.
    await api.previewModel(request);
    const folder = await chooseFolder();
    if (folder) void showModelReport(folder.name, await api.writeModel({ ...request, folderId: folder.id }));
    return !!folder;
  };
  return (
    <Dialog title={TITLE} isWide submit={{ label: 'Write to a folder…', run: generate, isDisabled: isEmpty }}>
      <div className="model-form">
        <div className="boxed">
          <div className="toolbar">
            <FindInput label="Find a type or class" value={sought} onChange={setSought} />
          </div>
          <div className="scroll">
            <Checks
              label="Entry types"
              names={offer.types.map(({ name }) => name)}
              sought={sought}
              chosen={typeNames}
              onChange={setTypeNames}
            />
            <Checks label="Classes" names={offer.classes} sought={sought} chosen={classes} onChange={setClasses} />
          </div>
        </div>
        <div className="stack">
          {isEmpty ? (
            <Placeholder icon={FileCode}>
              Choose entry types or classes, to get code that needs only ldapts.
            </Placeholder>
          ) : (
            <Preview request={request} />
          )}
        </div>
      </div>
      {classes.length > 0 && <TextField label="Base for the classes" value={base} onChange={setBase} />}
      <Checkbox checked={isStripped} onChange={setStripped}>
        End imports in .ts, so that Node runs the files without a build
      </Checkbox>
    </Dialog>
  );
}

function ModelDialog({ connectionId, source }: { connectionId: string; source: ModelSource }): ReactElement {
  const { value, problem, reload } = useLoaded(
    useCallback(() => offerFor(connectionId, source), [connectionId, source]),
  );
  if (value) return <ModelForm offer={value} />;
  return (
    <Dialog title={TITLE} isWide>
      <Pending problem={problem} retry={() => reload()} />
    </Dialog>
  );
}

export const askForModel = (connectionId: string, source: ModelSource): Promise<unknown> =>
  showDialog(() => <ModelDialog connectionId={connectionId} source={source} />);
