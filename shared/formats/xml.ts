import { SaxesParser } from 'saxes';
import { LkupError } from '../problem.ts';
import { MAX_LINE_LENGTH } from './ldif-lines.ts';
import { errorAtLine } from './record.ts';

/** DSML in a SOAP envelope goes about ten deep. */
const MAX_XML_DEPTH = 64;

/** Names are local: files disagree about prefixes, and some misspell the namespace. */
export interface XmlElement {
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  text: string;
  line: number;
}

const ESCAPES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\r': '&#13;',
  '\n': '&#10;',
  '\t': '&#9;',
};

/** For text and attribute values of XML and HTML. White space is escaped too, as a parser would change it. */
export const escapeMarkup = (text: string): string =>
  text.replace(/[&<>"\r\n\t]/g, (character) => ESCAPES[character] as string);

export const isXmlText = (text: string): boolean => !/(?![\t\r\n])\p{Cc}|[\ufffe\uffff]/u.test(text);

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

export interface XmlVisitor {
  /** Called as an element outside any wanted one opens. True to get it, whole, once it closes. */
  wants(name: string, line: number): boolean;
  take(element: XmlElement): void;
}

/** Streams XML, holding only the wanted elements. It knows no entities but XML's own five, and loads nothing. */
export class XmlStream {
  private readonly parser = new SaxesParser();
  private readonly open: XmlElement[] = [];
  private depth = 0;
  private sinceElement = 0;

  constructor(visitor: XmlVisitor) {
    const { parser, open } = this;
    parser.on('doctype', (text) => {
      if (text.includes('<!ENTITY'))
        throw errorAtLine(parser.line, 'the file defines XML entities, which lkup does not expand');
    });
    parser.on('opentag', (tag) => {
      const name = localName(tag.name);
      this.sinceElement = 0;
      if (++this.depth > MAX_XML_DEPTH)
        throw errorAtLine(parser.line, `the XML is nested more than ${MAX_XML_DEPTH} deep`);
      if (open.length === 0 && !visitor.wants(name, parser.line)) return;
      const attributes: XmlElement['attributes'] = {};
      for (const key in tag.attributes) attributes[localName(key)] = tag.attributes[key] as string;
      const element = { name, attributes, children: [], text: '', line: parser.line };
      open.at(-1)?.children.push(element);
      open.push(element);
    });
    const addText = (text: string): void => {
      const element = open.at(-1);
      if (element) element.text += text;
    };
    parser.on('text', addText);
    parser.on('cdata', addText);
    parser.on('closetag', () => {
      this.depth--;
      const element = open.pop();
      if (element && open.length === 0) visitor.take(element);
    });
  }

  push(text: string, isEnd: boolean): void {
    const { parser } = this;
    this.sinceElement += text.length;
    try {
      parser.write(text);
      if (isEnd) parser.close();
    } catch (error) {
      if (error instanceof LkupError) throw error;
      const [, line = parser.line, cause] = /^(\d+):\d+: (.*?)\.?$/s.exec((error as Error).message) ?? [];
      throw errorAtLine(Number(line), `the XML is not well-formed (${cause ?? 'unreadable'})`);
    }
    if (this.sinceElement > MAX_LINE_LENGTH)
      throw errorAtLine(parser.line, `a value is larger than ${MAX_LINE_LENGTH / 1024 / 1024} MiB`);
  }
}
