import type { Step } from '../../shared/changes/step.ts';
import { textsOf } from '../../shared/ldap/entry.ts';
import type { Connection } from '../connections/connection.ts';
import { editableTarget } from './edit-target.ts';

export async function deleteStep(connection: Connection, dn: string): Promise<Step> {
  const { traced, onServer } = await editableTarget(connection, dn);
  const hasChildren = onServer && textsOf(onServer, 'hasSubordinates')[0] === 'TRUE';
  const message = 'It has entries below it. The server will refuse unless they go first.';
  return {
    id: crypto.randomUUID(),
    change: { kind: 'delete', dn: traced.dn },
    seen: [],
    warnings: hasChildren ? [{ attribute: 'hasSubordinates', message }] : [],
  };
}
