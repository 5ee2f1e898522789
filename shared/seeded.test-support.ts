import fc from 'fast-check';

/** The same cases on every run. */
export const checkSeeded = <Values>(property: fc.IProperty<Values>, numRuns = 1000): void =>
  fc.assert(property, { seed: 4511, numRuns });

/** Text that is rich in what DNs, filters, URLs and LDIF treat specially. */
export const awkwardText = fc.string({
  unit: fc.oneof(
    fc.constantFrom(...' ,+"\\<>;=#()*?%/:!&|~\0\r\n\ufeff0a'),
    fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
  ),
});

export const attributeName = fc.constantFrom('cn', 'OU', 'x-my-attr', 'dn', '2.5.4.3');
