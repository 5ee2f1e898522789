import type { Selection } from '../../shared/api/changes.ts';
import type { fileCalls } from '../../shared/api/files.ts';
import { NameTrace } from '../../shared/changes/name-trace.ts';
import type { Step } from '../../shared/changes/step.ts';
import { checkedType } from '../../shared/entry-types/type-checks.ts';
import { formatLdifChange } from '../../shared/formats/ldif-writer.ts';
import { FILE_ENDINGS } from '../../shared/formats/record.ts';
import { guessMapping } from '../../shared/formats/table-mapping.ts';
import { EVERY_ENTRY } from '../../shared/ldap/filter.ts';
import type { SearchQuery } from '../../shared/ldap/search.ts';
import { inputError } from '../../shared/problem.ts';
import type { Connection } from '../connections/connection.ts';
import { directoryTypes } from '../entry-types/directory-types.ts';
import { typedRecords } from '../entry-types/typed-import.ts';
import { exportEntries } from '../files/export-entries.ts';
import { diskFile } from '../files/file-source.ts';
import { Output } from '../files/output.ts';
import { isTable, openFile, openTable, readRecords } from '../files/read-records.ts';
import { readSchemaFile } from '../schema/schema-file.ts';
import { SearchView } from '../search/search-view.ts';
import type { Session } from '../session.ts';
import { PreparedImport } from '../staging/import-preview.ts';
import { entriesToEdit, textToEdit, withLdif } from '../staging/ldif-editing.ts';
import { topEntries } from '../staging/subtrees.ts';
import type { Handlers } from './handlers.ts';
import { dnsOf, stage } from './staging.ts';

const SAMPLE_ROWS = 3;

/** A name made from directory text must not be able to choose the folder. */
const asFileName = (name: string): string => name.replace(/[\p{Cc}/\\:*?"<>|]|^\.+/gu, '_').slice(-200);

function queriesFor(
  session: Session,
  connection: Connection,
  selection: Selection,
  withSubtrees: boolean,
  attributes: string[],
): SearchQuery[] {
  if ('viewId' in selection) {
    const view = session.view(selection.viewId, SearchView);
    if (!view.isFiltered) return [{ ...view.query, attributes }];
    const { controls } = view.query;
    return view.allDns().map((base) => ({ base, scope: 'base', filter: EVERY_ENTRY, attributes, controls }));
  }
  const bases = withSubtrees
    ? topEntries(new NameTrace(connection.schema), selection.dns).map(({ dn }) => dn)
    : selection.dns;
  return bases.map((base) => ({ base, scope: withSubtrees ? 'sub' : 'base', filter: EVERY_ENTRY, attributes }));
}

function importOf({ preparedImport }: Connection): PreparedImport {
  if (!preparedImport) throw inputError('There is no preview.', 'Preview the import first.');
  return preparedImport;
}

export const fileHandlers: Handlers<typeof fileCalls> = {
  saveFile: ({ name, content }, { app }) =>
    app.host.saveFile(asFileName(name), async (file) => {
      const output = await Output.open(file);
      await output.write(content);
      await output.finish();
    }),

  upload: ({ fileId, name, chunk }, { files }) => files.append(fileId, name, chunk),
  releaseFile: ({ fileId }, { files }) => files.release(fileId),
  chooseFile: async (_, { app, files }) => {
    if (!app.host.chooseFile) return 'browse';
    const file = await app.host.chooseFile();
    return file === undefined ? null : files.offer(file);
  },
  listFolder: ({ folderId }, { app, files }) => {
    if (app.host.chooseFile) throw inputError("This host has the system's own file dialog.");
    return files.list(folderId);
  },

  profileForFile: ({ fileId }, { app, files }) => app.addFile(files.source(fileId)),
  profileForSample: async (_, { app }) => {
    const { sampleFile } = await import('../sample/sample-file.ts');
    return app.addFile({ ...diskFile(await sampleFile(app.home)), name: 'Sample directory' });
  },
  setSchemaFile: async ({ connectionId, fileId }, { app, files }) => {
    const settings = app.fileSettings.get(connectionId);
    if (!settings) throw inputError('Only a file can be given another schema.');
    settings.subschema = await readSchemaFile(files.source(fileId));
  },

  exportEntries: async ({ connectionId, selection, withSubtrees, name, ...options }, session) => {
    const connection = session.app.connection(connectionId);
    const queries = queriesFor(session, connection, selection, withSubtrees, options.attributes);
    // Without the mark, Excel reads UTF-8 as the local code page.
    const preamble = options.format === 'csv' ? '\ufeff' : '';
    let result = { count: 0, referrals: [] as string[] };
    const saved = await session.app.host.saveFile(
      asFileName(`${name}.${FILE_ENDINGS[options.format]}`),
      async (file) => {
        result = await connection.working((work) =>
          exportEntries(connection.directory, queries, file, { ...options, preamble }, work),
        );
      },
    );
    return { saved, ...result };
  },

  surveyFile: async ({ connectionId, fileId, base }, { app, files }) => {
    const file = await openFile(files.source(fileId));
    if (!isTable(file)) return {};
    const { header, rows } = await openTable(file, undefined);
    const { value: first = [] } = await rows[Symbol.asyncIterator]().next();
    const mapping = guessMapping(app.connection(connectionId).schema, header.cells, base);
    const sample = (first as { cells: string[] }[])
      .slice(0, SAMPLE_ROWS)
      .map(({ cells }) => cells.map((cell) => cell.slice(0, 60)));
    return { table: { header: header.cells, sample, mapping } };
  },

  previewImport: async ({ connectionId, fileId, mode, typed, ...options }, { app, files }) => {
    const connection = app.connection(connectionId);
    const notices: string[] = [];
    const notice = (text: string): number => notices.push(text);
    const { mapping } = options;
    const rows =
      typed &&
      mapping &&
      (await connection.working(async (work) => {
        const table = await openTable(await openFile(files.source(fileId)), notice);
        const { types } = await directoryTypes(app.home, connection, []);
        return typedRecords(connection, table, { ...typed, type: checkedType(typed.type), types, mapping, mode }, work);
      }));
    const records = rows?.records ?? (await readRecords(files.source(fileId), { ...options, notice }));
    // ldifde exports entries as adds.
    if (records.every(({ change }) => change.kind === 'add' && !change.controls))
      for (const record of records) record.isContent = true;
    else if (mode !== 'both' && records.some(({ isContent }) => !isContent))
      notices.push('Change records are taken as they are, whether they add or update.');
    connection.preparedImport = await connection.working(async (work) => {
      const prepared = await PreparedImport.prepare(connection, records, mode, work);
      await prepared.extend(rows?.stagesFor(work) ?? []);
      return prepared;
    });
    connection.preparedImport.notices.unshift(...notices, ...(rows?.notices ?? []));
    return connection.preparedImport.preview;
  },
  importRows: ({ connectionId, start, count }, { app }) => importOf(app.connection(connectionId)).rows(start, count),
  stageImport: ({ connectionId }, session) =>
    stage(session, connectionId, (connection) => {
      const steps = importOf(connection).stagedSteps();
      connection.preparedImport = undefined;
      return steps;
    }),

  entriesAsLdif: async ({ connectionId, selection }, session) => {
    const connection = session.app.connection(connectionId);
    const entries = await connection.working((work) => entriesToEdit(connection, dnsOf(session, selection), work));
    const editId = crypto.randomUUID();
    session.ldifEdits.set(editId, entries);
    return { editId, text: textToEdit(entries) };
  },
  stageLdif: async ({ connectionId, text, editId = '' }, session) => {
    let notices: string[] = [];
    await stage(session, connectionId, async (connection, work) => {
      const result = await withLdif(connection, text, session.ldifEdits.get(editId) ?? [], work);
      const textOf = (steps: readonly Step[]): string => steps.map(({ change }) => formatLdifChange(change)).join('');
      if (
        result.steps.length === connection.staging.steps.length &&
        textOf(result.steps) === textOf(connection.staging.steps)
      ) {
        throw inputError('The text changes nothing.', result.notices.join(' ') || undefined);
      }
      notices = result.notices;
      return result.steps;
    });
    session.ldifEdits.delete(editId);
    return { notices };
  },
};
