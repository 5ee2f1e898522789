import { toBase64, toByteString } from '../ldap/bytes.ts';
import { inputError } from '../problem.ts';

const armor = (base64: string): string =>
  `-----BEGIN CERTIFICATE-----\n${base64.match(/.{1,64}/g)?.join('\n')}\n-----END CERTIFICATE-----\n`;

/** The certificates of a PEM or DER file, and nothing else: a private key in the same file is left behind. */
export function certificatesAsPem(name: string, content: Uint8Array): string {
  if (content[0] === 0x30 && content[1] === 0x82) return armor(toBase64(content));
  // Without its zero bytes, ASCII saved as UTF-16 is ASCII again.
  const text = toByteString(content).replaceAll('\0', '');
  const blocks = [...text.matchAll(/-----BEGIN CERTIFICATE-----([^-]+)-----END CERTIFICATE-----/g)];
  if (blocks.length === 0) {
    throw inputError(`${name} does not hold a certificate.`, 'Choose a CA certificate in PEM or DER form.');
  }
  return blocks.map(([, base64 = '']) => armor(base64.replace(/[^A-Za-z0-9+/=]/g, ''))).join('');
}
