import { X509Certificate } from 'node:crypto';
import type { ServerSettings } from '../../shared/api/profiles.ts';
import { certificatesAsPem } from '../../shared/formats/pem.ts';
import { inputError } from '../../shared/problem.ts';

/** Node ignores what it cannot parse in a CA file, which would then look like an untrusted server. */
export function checkCaFile({ name, pem }: NonNullable<ServerSettings['ca']>): void {
  try {
    for (const certificate of pem.split(/(?=-----BEGIN)/)) new X509Certificate(certificate);
  } catch {
    throw inputError(`${name} does not hold a valid certificate.`, 'Choose a CA certificate in PEM or DER form.');
  }
}

export function readCaFile(name: string, content: Uint8Array): NonNullable<ServerSettings['ca']> {
  const ca = { name, pem: certificatesAsPem(name, content) };
  checkCaFile(ca);
  return ca;
}
