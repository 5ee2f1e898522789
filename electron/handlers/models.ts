import type { InputOf } from '../../shared/api/contract.ts';
import type { modelCalls } from '../../shared/api/models.ts';
import { checkedType } from '../../shared/entry-types/type-checks.ts';
import { inputError } from '../../shared/problem.ts';
import { typeOfClasses } from '../models/class-types.ts';
import { planModel } from '../models/model-plan.ts';
import type { Session } from '../session.ts';
import type { Handlers } from './handlers.ts';

async function plan(request: InputOf<'previewModel'>, { app }: Session): Promise<ReturnType<typeof planModel>> {
  const { connectionId, schemaDn, types, classes, base } = request;
  if (types.length + classes.length === 0) throw inputError('Choose an entry type or a class.');
  const connection = app.connection(connectionId);
  const schema = await connection.schemas.load(schemaDn);
  return planModel(schema, [...types.map(checkedType), ...classes.map((name) => typeOfClasses(schema, [name], base))]);
}

export const modelHandlers: Handlers<typeof modelCalls> = {
  previewModel: async (request, session) => {
    const { types, notices } = await plan(request, session);
    const { modelFiles } = await import('../models/model-files.ts');
    return { files: modelFiles(types, request.extension ?? 'js'), notices };
  },
  writeModel: async (request, session) => {
    const { types, notices } = await plan(request, session);
    const { writeModel } = await import('../models/model-folder.ts');
    const report = await writeModel(session.files.folder(request.folderId), types, request.extension);
    return { ...report, notices: [...notices, ...report.notices] };
  },
  chooseFolder: async (_, { app, files }) => {
    if (!app.host.chooseFolder) return 'browse';
    const folder = await app.host.chooseFolder();
    return folder === undefined ? null : files.offer(folder);
  },
  folderWithin: ({ folderId, name }, { app, files }) => {
    if (app.host.chooseFolder) throw inputError("This host has the system's own folder dialog.");
    return files.within(folderId, name);
  },
};
