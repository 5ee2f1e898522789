/**
 * A key that sorts with `<` as people expect: host2 before host10, Åsa beside Asa.
 * Keys are many times faster to sort than Intl.Collator comparisons, and the same on every machine.
 */
export function naturalKey(text: string): string {
  const plain = /^[ -~]*$/.test(text) ? text : text.normalize('NFKD').replace(/[\u0300-\u036f\p{Cc}]/gu, '');
  // Each number is led by its length, which sorts among the digits for numbers of up to 48 of them.
  return plain.toLowerCase().replace(/0*(\d+)/g, (_, digits) => String.fromCharCode(48 + digits.length) + digits);
}
