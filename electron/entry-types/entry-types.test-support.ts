import { withDefaults } from '../../shared/entry-types/type-values.ts';
import { columnsForType } from '../../shared/formats/table-mapping.ts';

export const typeNamed = async ({ call }, name) =>
  (await call.entryTypes({ placing: [name] })).types.find((type) => type.name === name);

/** Stages what the form would, with `typed` in its fields and the entries of `related` under their labels. */
export async function stageTyped(session, name, typed, related = {}, password = undefined) {
  const { call } = session;
  const type = await typeNamed(session, name);
  const numbers = new Map(await call.nextFreeNumbers({ lookupId: 'n', type, parent: type.base }));
  const given = new Map(Object.entries(typed).map(([attribute, texts]) => [attribute, [texts].flat()]));
  return call.stageTypedEntry({
    type,
    parent: type.base,
    values: [...withDefaults(type, given, ({ attribute }) => numbers.get(attribute))],
    related: type.relations.map(({ label }) => (related[label] ?? []).map((each) => (each.dn ? each : { dn: each }))),
    password: password && { password, method: (await call.passwordMethods())[0].method },
  });
}

export async function uploaded({ api }, name, content) {
  const fileId = crypto.randomUUID();
  await api.upload({ fileId, name, chunk: Buffer.from(content) });
  return fileId;
}

export async function previewTyped(session, name, csv, mode = 'both') {
  const type = await typeNamed(session, name);
  const fileId = await uploaded(session, 'rows.csv', csv);
  const { table } = await session.call.surveyFile({ fileId, base: '' });
  const mapping = { ...table.mapping, columns: columnsForType(type, table.header, table.mapping.columns) };
  return session.call.previewImport({
    fileId,
    mode,
    allowsFileUrls: false,
    mapping,
    typed: { type, parent: type.base },
  });
}
