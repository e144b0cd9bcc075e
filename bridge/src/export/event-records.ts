import { SESSION_ALIVE } from '@framewatch/core/events';
import { type EVENT_LOG_ATTRIBUTES, GAME_EVENT_NAME, labelValue } from '@framewatch/core/metrics';
import { culpritOf, formatStack, placeOf } from '../events/stack';
import type { StoredEvent } from '../store/events';
import type { LogLine } from './log-records';

/** Under Loki's 256 KB, which only an event made of characters that JSON must escape could reach. */
const MAX_BODY_BYTES = 200_000;

type Attributes = Record<(typeof EVENT_LOG_ATTRIBUTES)[number], string | number | null>;

const ifKnown = (name: string | null | undefined): string | null => (name ? labelValue(name) : null);

function attributesOf(event: StoredEvent): Attributes {
  const { operation, outcome, vital, client_time } = event;
  const culprit = culpritOf(event.frames);
  return {
    event_name: GAME_EVENT_NAME,
    event_id: ifKnown(event.event_id),
    session_id: ifKnown(event.session_id),
    client_time: client_time === null ? null : new Date(client_time).toISOString(),
    game: labelValue(event.game),
    version: labelValue(event.version),
    platform: labelValue(event.platform),
    device_class: labelValue(event.device_class),
    runtime: labelValue(event.runtime),
    level: event.level,
    event_type: labelValue(event.event_type),
    player: event.player,
    issue: event.issue,
    digest: ifKnown(event.digest),
    source: ifKnown(culprit && placeOf(culprit)),
    sample_rate: event.sample_rate,
    operation_kind: ifKnown(operation?.kind),
    operation: ifKnown(operation?.name),
    duration_ms: operation?.duration_ms ?? null,
    slow: operation?.slow ?? null,
    outcome_name: ifKnown(outcome?.name),
    outcome: operation?.outcome ?? outcome?.result ?? null,
    vital: vital?.name ?? null,
    route: ifKnown(vital?.route),
    value: vital?.value ?? null,
  };
}

/** The store's id makes each line unique, so that Loki never merges two events. */
function bodyOf(event: StoredEvent): string {
  const { id, message, frames, payload, breadcrumbs, user_agent, metric } = event;
  const essentials = {
    message,
    source_line: culpritOf(frames)?.source_line,
    stack: frames.some((frame) => frame.resolved) ? formatStack(frames) : event.stack,
    reason: event.outcome?.reason,
    user_agent,
    client: event.client.name,
    event: id,
  };
  const json = (body: object): string =>
    JSON.stringify(Object.fromEntries(Object.entries(body).filter(([, value]) => value != null)));
  const whole = json({ ...essentials, metric, payload, breadcrumbs: breadcrumbs.length > 0 ? breadcrumbs : null });
  return Buffer.byteLength(whole) <= MAX_BODY_BYTES ? whole : json(essentials);
}

/** Null for a sign of life, which says nothing to a reader. */
export function logLineOfEvent(event: StoredEvent): LogLine | null {
  if (event.event_type === SESSION_ALIVE) return null;
  return {
    time: event.received_at,
    level: event.level,
    traceId: event.trace_id,
    body: bodyOf(event),
    attributes: attributesOf(event),
  };
}
