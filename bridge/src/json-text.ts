import { isAscii, isUtf8 } from 'node:buffer';

/** Stands for bytes that could not be decoded. Unicode never assigns it, so no real text holds one. */
export const UNDECODABLE = '\uffff';

/** JSON's bytes as text, however Windows saved or sent them. A byte-order mark is dropped. */
export function decodeJsonText(bytes: Buffer): string {
  // JSON starts with an ASCII character, so a zero byte beside it shows UTF-16 even without a mark.
  if (bytes[0] === 0xff || bytes[1] === 0) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0xfe || bytes[0] === 0) return new TextDecoder('utf-16be').decode(bytes);
  if (isAscii(bytes)) return bytes.toString('latin1');
  const text = new TextDecoder().decode(bytes);
  if (isUtf8(bytes)) return text;

  // Windows PowerShell sends Latin-1, whose accents stand among ASCII letters. Other code pages make long runs.
  const latin1 = bytes.toString('latin1');
  const isLatin1 = !/[\u0080-\ufffc]/.test(text) && !/[\x80-\x9f]|[\xa0-\xff]{3}/.test(latin1);
  return isLatin1 ? latin1 : text.replaceAll('\ufffd', UNDECODABLE);
}
