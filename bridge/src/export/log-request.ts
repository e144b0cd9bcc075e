// Log lines as the body of an OTLP/HTTP request. The SDK's serializer gives the same request, but makes some fifty
// objects for each line on the way.
import { SERVICE_NAME } from '@framewatch/core/metrics';
import type { LogLine } from './log-records';

const SEVERITIES = {
  info: '"severityNumber":9,"severityText":"INFO"',
  warning: '"severityNumber":13,"severityText":"WARN"',
  error: '"severityNumber":17,"severityText":"ERROR"',
};

const END = ']}]}]}';
const FIRST_BYTES = 2 ** 15;
const KNOWN_VALUES = 256;

/** Writes one attribute, after a comma. Most have few values, whose JSON is made once. */
class Attribute {
  private readonly start: string;
  private readonly known = new Map<string, string>();

  constructor(name: string) {
    this.start = `,{"key":${JSON.stringify(name)},"value":{`;
  }

  json(value: string | number): string {
    // Not `isInteger`: a collector refuses the whole request for an intValue beyond 64 bits.
    if (typeof value === 'number')
      return `${this.start}${Number.isSafeInteger(value) ? '"intValue":' : '"doubleValue":'}${JSON.stringify(value)}}}`;
    let json = this.known.get(value);
    if (json !== undefined) return json;
    // Joined, it is in one piece, which is quicker to copy.
    json = [this.start, '"stringValue":', JSON.stringify(value), '}}'].join('');
    if (this.known.size < KNOWN_VALUES) this.known.set(value, json);
    return json;
  }
}

/** Each line becomes bytes as it is added, so nothing of it outlives that moment. */
export class LogRequest {
  lines = 0;
  size = 0;
  private readonly headSize: number;
  private bytes = Buffer.allocUnsafe(FIRST_BYTES);
  private readonly attributes = new Map<string, Attribute>();

  constructor(resource: LogLine['attributes']) {
    this.write(`{"resourceLogs":[{"resource":{"attributes":[${this.listOf(resource)}]},`);
    this.write(`"scopeLogs":[{"scope":{"name":"${SERVICE_NAME}"},"logRecords":[`);
    this.headSize = this.size;
  }

  /** Its bytes are used again, so a body that it has given must have been sent. */
  clear(): void {
    this.lines = 0;
    this.size = this.headSize;
  }

  add({ time, level, traceId, body, attributes }: LogLine): this {
    const nanoseconds = `"${time}000000"`;
    this.write(
      `${this.lines++ === 0 ? '' : ','}{"timeUnixNano":${nanoseconds},"observedTimeUnixNano":${nanoseconds},` +
        `${SEVERITIES[level]},"body":{"stringValue":${JSON.stringify(body)}},` +
        `"eventName":${JSON.stringify(attributes.event_name ?? '')},"attributes":[${this.listOf(attributes)}]` +
        (traceId === null ? '}' : `,"traceId":${JSON.stringify(traceId)}}`),
    );
    return this;
  }

  body(): Buffer {
    return this.bytes.subarray(0, this.size + this.bytes.write(END, this.size));
  }

  private listOf(attributes: LogLine['attributes']): string {
    let list = '';
    for (const name in attributes) {
      const value = attributes[name];
      if (value == null) continue;
      let attribute = this.attributes.get(name);
      if (!attribute) this.attributes.set(name, (attribute = new Attribute(name)));
      list += list === '' ? attribute.json(value).slice(1) : attribute.json(value);
    }
    return list;
  }

  private write(text: string): void {
    const most = this.size + 3 * text.length + END.length;
    if (most > this.bytes.length) {
      const larger = Buffer.allocUnsafe(Math.max(most, 4 * this.bytes.length));
      this.bytes.copy(larger, 0, 0, this.size);
      this.bytes = larger;
    }
    this.size += this.bytes.write(text, this.size);
  }
}
