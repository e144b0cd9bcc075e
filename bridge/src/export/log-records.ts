import type { Level } from '@framewatch/core/events';
import { countOf } from '@framewatch/core/histogram';
import { labelValue, REPORT_EVENT_NAME, type REPORT_LOG_ATTRIBUTES } from '@framewatch/core/metrics';
import { type Timing } from '@framewatch/core/report';
import type { StoredReport } from '../store/report-rows';

/** With this, the largest report still fits in Loki's 256 KB a line. */
const WORST_HITCHES_LOGGED = 20;

/** Made from the stored report or event alone, so that a retry is identical and Loki keeps it once. */
export interface LogLine {
  /** Epoch ms. */
  time: number;
  level: Level;
  traceId: string | null;
  body: string;
  /** Those that are null are left out. */
  attributes: Record<string, string | number | null>;
}

type Attributes = Record<(typeof REPORT_LOG_ATTRIBUTES)[number], string | number | null>;

/** To a thousandth, or finer for what is small. */
function rounded(value: number | null): number | null {
  return value && (value >= 1 ? Math.round(value * 1e3) / 1e3 : Math.round(value * 1e6) / 1e6);
}

function figures(name: string, kind: string | undefined, { avg_ms, max_ms }: Timing): object {
  return { name, kind, avg_ms: rounded(avg_ms), max_ms: rounded(max_ms) ?? undefined };
}

function attributesOf(report: StoredReport): Attributes {
  const { frames, hitches, event_id, session_id, client_time } = report;
  return {
    event_name: REPORT_EVENT_NAME,
    event_id: event_id && labelValue(event_id),
    session_id: session_id && labelValue(session_id),
    client_time: client_time === null ? null : new Date(client_time).toISOString(),
    game: labelValue(report.game),
    version: labelValue(report.version),
    phase: labelValue(report.phase),
    platform: labelValue(report.platform),
    device_class: labelValue(report.device_class),
    gpu: labelValue(report.gpu),
    gpu_tier: labelValue(report.gpu_tier),
    cpu: labelValue(report.cpu),
    scene: labelValue(report.scene),
    preset: labelValue(report.preset),
    resolution: labelValue(report.resolution),
    frames: frames && countOf(frames),
    duration_s: rounded(report.duration_s),
    session_time_s: rounded(report.session_time_s),
    avg_fps: rounded(report.avg_fps),
    low_1_fps: rounded(report.low_1_fps),
    low_01_fps: rounded(report.low_01_fps),
    max_frame_ms: rounded(frames && frames.max * 1000),
    hitches: hitches && hitches.reduce((total, hitch) => total + hitch.count, 0),
    memory_peak_mb: rounded(report.memory_peak_mb),
  };
}

const withoutNulls = (fields: object): object =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== null && value.length !== 0));
const unlessEmpty = <Item>(list: Item[] | undefined): Item[] | undefined => (list?.length ? list : undefined);

/** What the attributes leave out. The store's id makes each line unique, so that Loki never merges two reports. */
function bodyOf(report: StoredReport): string {
  const { hardware_as_sent: hardware, run } = report;
  const worst = report.hitches?.toSorted((left, right) => right.ms - left.ms).slice(0, WORST_HITCHES_LOGGED);
  // JSON leaves out what is undefined.
  return JSON.stringify({
    report: report.id,
    event_id: report.event_id ?? undefined,
    client: report.client.name ?? undefined,
    hardware: {
      gpu_model: hardware.gpu_model ?? undefined,
      cpu_model: hardware.cpu_model ?? undefined,
      os: hardware.os ?? undefined,
      user_agent: hardware.user_agent ?? undefined,
      ram_gb: hardware.ram_gb ?? undefined,
      vram_gb: hardware.vram_gb ?? undefined,
      screen: report.screen ?? undefined,
    },
    frame_cap: report.frame_cap ?? undefined,
    frame_generation: report.frame_generation ?? undefined,
    threads: unlessEmpty(Object.entries(report.threads).map(([name, timing]) => figures(name, undefined, timing))),
    passes: unlessEmpty(report.passes.map((pass) => figures(labelValue(pass.name), pass.kind, pass))),
    worst_hitches: unlessEmpty(worst?.map(({ ms, cause, count }) => ({ ms, cause: cause ?? undefined, count }))),
    tags: unlessEmpty(report.tags),
    run: run ? withoutNulls(run) : undefined,
  });
}

export function logLineOf(report: StoredReport): LogLine {
  return {
    time: report.received_at,
    level: 'info',
    traceId: null,
    body: bodyOf(report),
    attributes: attributesOf(report),
  };
}
