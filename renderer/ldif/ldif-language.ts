import { autocompletion, type CompletionContext, type CompletionResult } from '@codemirror/autocomplete';
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { type Diagnostic, linter, lintGutter } from '@codemirror/lint';
import type { Extension, Text } from '@codemirror/state';
import { tags } from '@lezer/highlight';
import { ldifProblems } from '../../shared/formats/ldif-problems.ts';
import type { SchemaKind } from '../../shared/schema/definition.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import { namesOfKind } from '../schema/schema-suggestions.ts';

const KEYWORDS = [
  'dn',
  'changetype',
  'add',
  'delete',
  'replace',
  'increment',
  'newrdn',
  'deleteoldrdn',
  'newsuperior',
  'control',
  'version',
];
const CHANGE_TYPES = ['add', 'modify', 'modrdn', 'delete'];

/** `rest` is the style of what follows the name, which a folded line continues. */
const language = StreamLanguage.define<{ rest: string | null }>({
  startState: () => ({ rest: null }),
  token(stream, state) {
    if (stream.sol() && stream.peek() !== ' ') {
      const name = stream.match(/^[\w;.=-]+:[:<]?/) ? stream.current() : '';
      state.rest =
        name.endsWith('::') || (!name && stream.peek() === '#') ? 'comment' : /^dn:/i.test(name) ? 'strong' : null;
      if (name) return KEYWORDS.includes(name.replace(/:.?$/, '').toLowerCase()) ? 'keyword' : 'propertyName';
    }
    stream.skipToEnd();
    return state.rest;
  },
});

const colours = HighlightStyle.define([
  { tag: tags.keyword, color: 'var(--caution)' },
  { tag: tags.propertyName, color: 'var(--accent)' },
  { tag: tags.comment, color: 'var(--text-quiet)' },
  { tag: tags.strong, fontWeight: '600' },
]);

function diagnose(text: Text): Diagnostic[] {
  return ldifProblems(text.toString()).map(({ line, message }) => {
    const { from, to } = text.line(Math.min(line, text.lines));
    return { from, to, message, severity: 'error' };
  });
}

function complete(schema: Schema, { state, pos, explicit }: CompletionContext): CompletionResult | null {
  const before = state.sliceDoc(state.doc.lineAt(pos).from, pos);
  const [, name, typed] = /^(?:([\w-]+): *)?([\w-]*)$/.exec(before) ?? [];
  if (typed === undefined || (!before && !explicit)) return null;
  const fromSchema = (kind: SchemaKind): { label: string; detail?: string }[] =>
    namesOfKind(schema, kind).map(({ text, note }) => ({ label: text, detail: note }));
  const optionsAfter = (key: string): CompletionResult['options'] => {
    if (key === 'objectclass') return fromSchema('objectClasses');
    if (key === 'changetype') return CHANGE_TYPES.map((label) => ({ label }));
    return ['add', 'delete', 'replace', 'increment'].includes(key) ? fromSchema('attributeTypes') : [];
  };
  const names = (): CompletionResult['options'] =>
    [...KEYWORDS.map((label) => ({ label, boost: 1 })), ...fromSchema('attributeTypes')].map((option) => ({
      ...option,
      apply: `${option.label}: `,
    }));
  // A lone dash ends a part of a modify, and Enter after it must make a new line.
  if (typed.startsWith('-')) return null;
  return { from: pos - typed.length, options: name ? optionsAfter(name.toLowerCase()) : names(), validFor: /^[\w-]*$/ };
}

export const ldifSupport = (schema: () => Schema): Extension => [
  language,
  syntaxHighlighting(colours),
  linter((view) => diagnose(view.state.doc), { delay: 400 }),
  lintGutter(),
  autocompletion({ override: [(context) => complete(schema(), context)], icons: false }),
];
