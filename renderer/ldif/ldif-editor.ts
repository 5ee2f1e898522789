import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { searchKeymap } from '@codemirror/search';
import { EditorView, keymap, lineNumbers, placeholder } from '@codemirror/view';
import type { Schema } from '../../shared/schema/schema.ts';
import { ldifSupport } from './ldif-language.ts';

const EXAMPLE = 'dn: uid=jdoe,ou=People,dc=example,dc=com\nchangetype: modify\nreplace: title\ntitle: Engineer';

const theme = EditorView.theme({
  '&': { height: '100%' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { font: '12.5px / 1.6 var(--mono)' },
  '.cm-content': { caretColor: 'var(--text)', padding: '8px 0' },
  '.cm-placeholder': { color: 'var(--text-quiet)' },
  '.cm-gutters': { background: 'var(--surface-quiet)', border: 'none', color: 'var(--text-quiet)' },
  '.cm-tooltip, .cm-panels': {
    background: 'var(--surface-raised)',
    border: '1px solid var(--line)',
    color: 'var(--text)',
  },
  '.cm-tooltip': { borderRadius: 'var(--radius)', boxShadow: 'var(--shadow)', maxWidth: '520px', overflow: 'hidden' },
  '.cm-tooltip-autocomplete ul li[aria-selected]': { background: 'var(--selected)', color: 'var(--text)' },
  '.cm-completionDetail': { color: 'var(--text-quiet)', font: '11.5px var(--font)' },
  '.cm-button, .cm-textfield': {
    background: 'var(--surface)',
    border: '1px solid var(--line)',
    color: 'var(--text)',
    font: '12px var(--font)',
  },
  // CodeMirror draws these two with data: images, which the policy forbids.
  '.cm-lintRange-error': {
    backgroundImage: 'none',
    textDecoration: 'underline wavy var(--bad)',
    textUnderlineOffset: '3px',
  },
  '.cm-lint-marker-error': {
    background: 'var(--bad)',
    borderRadius: '50%',
    content: 'normal',
    height: '8px',
    margin: '4px 2px',
    width: '8px',
  },
  '.cm-searchMatch': { background: 'var(--caution-fill)' },
});

interface Options {
  text: string;
  schema(): Schema;
  onChange(text: string): void;
}

export function mountEditor(host: HTMLElement, { text, schema, onChange }: Options): EditorView {
  // In a shadow root CodeMirror adopts its style sheets. In the document it would write a <style>, which the policy forbids.
  const root = host.shadowRoot ?? host.attachShadow({ mode: 'open' });
  return new EditorView({
    doc: text,
    root,
    parent: root,
    extensions: [
      theme,
      lineNumbers(),
      history(),
      placeholder(EXAMPLE),
      keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap]),
      ldifSupport(schema),
      EditorView.contentAttributes.of({ 'aria-label': 'LDIF', tabindex: '0' }),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && onChange(state.doc.toString())),
    ],
  });
}
