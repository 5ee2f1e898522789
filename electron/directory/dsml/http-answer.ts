import type { IncomingMessage } from 'node:http';
import type { SearchListener } from '../ldap/connection.ts';
import { httpError, notDsml } from './gateway-problems.ts';
import { type Answer, type Expectation, SoapAnswer } from './soap-answer.ts';

/** A SOAP fault comes with one of the last two. */
const SOAP_STATUSES = [200, 400, 500];

/** Hands entries on as they arrive. Nothing is read while the sink is busy, so memory stays flat. */
export async function readAnswer(
  incoming: IncomingMessage,
  nextChunk: () => Promise<IteratorResult<Buffer>>,
  expected: Expectation,
  { listener, signal }: { listener?: SearchListener; signal?: AbortSignal },
): Promise<Answer> {
  const { statusCode = 0, headers } = incoming;
  const type = headers['content-type'] ?? '';
  const isPage = /html/i.test(type);
  if (!SOAP_STATUSES.includes(statusCode) || (isPage && statusCode !== 200))
    throw httpError(expected.address, incoming);
  if (isPage) throw notDsml(expected.address, 'a web page');
  const answer = new SoapAnswer({ ...expected, charset: /charset=["']?([\w-]+)/i.exec(type)?.[1] });
  const deliver = async (): Promise<void> => {
    listener?.referred?.(answer.references.splice(0));
    if (answer.entries.length > 0) await listener?.sink(answer.entries.splice(0));
  };
  try {
    for (let next = await nextChunk(); !next.done; next = await nextChunk()) {
      answer.push(next.value);
      await deliver();
      signal?.throwIfAborted();
    }
    return answer.end();
  } catch (error) {
    throw statusCode === 200 || answer.isSoap ? error : httpError(expected.address, incoming);
  } finally {
    await deliver();
  }
}
