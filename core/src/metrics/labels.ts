/** The label value for something that a report does not say. */
export const UNKNOWN = 'unknown';
/** The label value for everything past a cap. */
export const OTHER = 'other';

/** Printable ASCII without quotes or backslashes, as nearly every name is. */
const PLAIN = /^[ !#-[\]-_a-~]*$/;

/**
 * A name as it appears in Prometheus and Loki. Grafana puts variables into queries without escaping quotes,
 * so quotes, backslashes and control characters are replaced here, once.
 */
export function labelValue(name: string | null): string {
  if (name === null || name === '') return UNKNOWN;
  if (PLAIN.test(name)) return name;
  return name
    .replace(/["`]/g, "'")
    .replace(/\\/g, '/')
    .replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ');
}
