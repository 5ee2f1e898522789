import { toBase64, toBytes, toExactText } from '../ldap/bytes.ts';
import { type Change, type Modification, OPERATIONS, type RequestControl } from '../ldap/change.ts';
import { parseRdn } from '../ldap/dn.ts';
import type { Attribute } from '../ldap/entry.ts';
import { JsonSplitter } from './json-splitter.ts';
import { errorAtLine, type FileRecord, type ReadOptions, type RecordReader, type RecordWriter } from './record.ts';
import { checkedBase64, checkedDescription, checkedDn, mergedAttributes } from './record-checks.ts';
import { TextStream } from './text-stream.ts';

// The layout is in docs/files.md. Programs depend on it.

function valueToJson(value: Uint8Array): unknown {
  const text = toExactText(value);
  return text === undefined || /(?![\t\r\n])\p{Cc}/u.test(text) ? { base64: toBase64(value) } : text;
}

function bodyToJson(change: Change): object {
  switch (change.kind) {
    case 'add':
      return {
        attributes: Object.fromEntries(
          mergedAttributes(change.attributes).map(({ description, values }) => [description, values.map(valueToJson)]),
        ),
      };
    case 'modify':
      return {
        modifications: change.modifications.map(({ operation, description, values }) => ({
          operation,
          attribute: description,
          values: values.map(valueToJson),
        })),
      };
    case 'rename':
      return { newrdn: change.newRdn, deleteoldrdn: change.deleteOldRdn, newsuperior: change.newParent };
    case 'delete':
      return {};
  }
}

export function jsonWriter(): RecordWriter {
  let count = 0;
  return {
    write: ({ change, isContent }) => {
      const changetype = isContent ? undefined : change.kind === 'rename' ? 'modrdn' : change.kind;
      const controls = change.controls?.map(({ oid, critical = false, value }) => ({
        oid,
        critical,
        value: value && valueToJson(value),
      }));
      return `${count++ === 0 ? '[' : ','}\n${JSON.stringify({ dn: change.dn, changetype, controls, ...bodyToJson(change) })}`;
    },
    end: () => (count === 0 ? '[]\n' : '\n]\n'),
  };
}

type JsonObject = Record<string, unknown>;
const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** One parsed record, and the line on which it starts. */
class JsonRecord {
  private readonly line: number;

  constructor(line: number) {
    this.line = line;
  }

  read(json: JsonObject): FileRecord {
    const { dn, changetype, controls, ...body } = json;
    const change = this.change(checkedDn(this.text(dn, 'dn'), this.line), changetype ?? 'add', body);
    if (controls !== undefined) change.controls = this.objects(controls, 'controls').map((each) => this.control(each));
    return { change, isContent: changetype === undefined, line: this.line };
  }

  private change(dn: string, type: unknown, body: JsonObject): Change {
    // Attributes may also stand beside the DN, as other tools write them.
    if (type === 'add' && !isObject(body.attributes)) return { kind: 'add', dn, attributes: this.attributes(body) };
    const only = (...keys: string[]): void => {
      const stray = Object.keys(body).find((key) => !keys.includes(key));
      if (stray !== undefined) throw errorAtLine(this.line, 'this key does not belong in the record', stray);
    };
    if (type === 'add')
      return only('attributes') ?? { kind: 'add', dn, attributes: this.attributes(body.attributes as JsonObject) };
    if (type === 'delete') return only() ?? { kind: 'delete', dn };
    if (type === 'modify') {
      only('modifications');
      return {
        kind: 'modify',
        dn,
        modifications: this.objects(body.modifications, 'modifications').map((each) => this.modification(each)),
      };
    }
    if (type !== 'modrdn' && type !== 'moddn')
      throw errorAtLine(this.line, '"changetype" must be add, delete, modify or modrdn', `${type}`);
    only('newrdn', 'deleteoldrdn', 'newsuperior');
    const { newrdn, deleteoldrdn, newsuperior } = body;
    if (typeof deleteoldrdn !== 'boolean') throw errorAtLine(this.line, '"deleteoldrdn" must be true or false');
    const newParent = newsuperior == null ? undefined : checkedDn(this.text(newsuperior, 'newsuperior'), this.line);
    return {
      kind: 'rename',
      dn,
      newRdn: checkedDn(this.text(newrdn, 'newrdn'), this.line, parseRdn),
      deleteOldRdn: deleteoldrdn,
      newParent,
    };
  }

  private attributes(json: JsonObject): Attribute[] {
    return mergedAttributes(Object.entries(json).map(([name, values]) => this.attribute(name, values)));
  }

  private attribute(name: string, values: unknown): Attribute {
    const list = values == null ? [] : Array.isArray(values) ? values : [values];
    return { description: checkedDescription(name, this.line), values: list.map((value) => this.value(value, name)) };
  }

  private modification({ operation: named, attribute, values, ...stray }: JsonObject): Modification {
    const operation = OPERATIONS.find((each) => each === named);
    // A misspelt "values" would turn the removal of one value into that of all.
    if (!operation || Object.keys(stray).length > 0)
      throw errorAtLine(
        this.line,
        `a modification has "attribute", "values" and an "operation" of ${OPERATIONS.join(', ')}`,
      );
    return { operation, ...this.attribute(this.text(attribute, 'attribute'), values) };
  }

  private control({ oid, critical, value }: JsonObject): RequestControl {
    if (!/^\d+(\.\d+)+$/.test(this.text(oid, 'oid'))) throw errorAtLine(this.line, 'this is not an OID', `${oid}`);
    return {
      oid: `${oid}`,
      critical: critical === true,
      value: value == null ? undefined : this.value(value, 'a control'),
    };
  }

  private value(json: unknown, name: string): Uint8Array {
    if (typeof json === 'string' && !/\p{Surrogate}/u.test(json)) return toBytes(json);
    if (typeof json === 'boolean') return toBytes(json ? 'TRUE' : 'FALSE');
    if (Number.isSafeInteger(json)) return toBytes(`${json}`);
    if (isObject(json) && typeof json.base64 === 'string') return checkedBase64(json.base64, this.line);
    throw errorAtLine(
      this.line,
      `a value of ${name} is not text, a small whole number, true, false or {"base64": "…"}`,
      undefined,
      'Put it in quotes.',
    );
  }

  private text(json: unknown, key: string): string {
    if (typeof json !== 'string') throw errorAtLine(this.line, `the record needs "${key}", as text`);
    return json;
  }

  private objects(json: unknown, key: string): JsonObject[] {
    if (!Array.isArray(json) || !json.every(isObject))
      throw errorAtLine(this.line, `"${key}" must be a list of objects`);
    return json;
  }
}

/** A list of records, or one record after another. */
export function jsonReader({ notice }: ReadOptions): RecordReader {
  const text = new TextStream(notice);
  const splitter = new JsonSplitter();
  return {
    push: (chunk) => splitter.push(text.push(chunk), !chunk).map(({ json, line }) => new JsonRecord(line).read(json)),
  };
}
