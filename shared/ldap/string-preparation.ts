// The parts of RFC 4518 that decide equality in practice: normalization, case, and insignificant spaces.

export const foldSpaces = (text: string): string => text.normalize('NFKC').replace(/ +/g, ' ').replace(/^ | $/g, '');

export const foldCase = (text: string): string => foldSpaces(text).toLowerCase();
