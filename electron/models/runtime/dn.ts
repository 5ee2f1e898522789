// RFC 4514.

export interface NamePart {
  attribute: string;
  value: string;
  /** As it stands in the DN. */
  text: string;
}

/** `cn=Smith\2C John` for that attribute and value. */
export function rdn(attribute: string, value: string): string {
  const escaped = value.replace(
    /^[ #]| $|["+,;<=>\\\0\r\n]/g,
    (special) => `\\${special.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );
  return `${attribute}=${escaped}`;
}

export const joinDn = (name: string, parent: string): string => (parent ? `${name},${parent}` : name);

function unescaped(text: string): string {
  const pieces = text.split(/\\([0-9a-f]{2}|.)/is);
  return Buffer.concat(
    pieces.map((piece, index) => Buffer.from(piece, index % 2 && piece.length === 2 ? 'hex' : 'utf8')),
  ).toString();
}

/** The entry's own name, its parts (several where it has a `+`), and its parent's DN. */
export function splitDn(dn: string): { name: string; parts: NamePart[]; parent: string } {
  const name = /^(?:[^\\,]|\\.)*/s.exec(dn)?.[0] ?? '';
  const parts = (name.match(/(?:[^\\+]|\\.)+/gs) ?? []).map((text) => {
    const sign = text.indexOf('=');
    return { attribute: text.slice(0, sign).trim(), value: unescaped(text.slice(sign + 1)), text };
  });
  return { name, parts, parent: dn.slice(name.length + 1).trimStart() };
}

function keyOf(dn: string): string {
  const { parts, parent } = splitDn(dn);
  const own = parts.map(({ attribute, value }) => rdn(attribute, value.trim()).toLowerCase());
  return `${parent && keyOf(parent)}${own.sort().join('+')},`;
}

export const isWithin = (dn: string, ancestor: string): boolean => keyOf(dn).startsWith(keyOf(ancestor));
