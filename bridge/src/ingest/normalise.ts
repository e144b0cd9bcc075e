import { describeHardware } from '@framewatch/core/hardware';
import { countOf } from '@framewatch/core/histogram';
import { highQuantileOf, LOW_01_QUANTILE, LOW_1_QUANTILE } from '@framewatch/core/lows';
import { GAMEPLAY, type HardwareAsSent, type Pass, type PassKind, type Report, THREADS } from '@framewatch/core/report';
import { type Arrival, gameOf, parseItem, timesOf } from './arrival';
import { wireReport, type WireReport } from './schema';

export type Reading = { report: Report; error?: undefined } | { report?: undefined; error: string };

type Figures = Pick<Report, 'avg_fps' | 'low_1_fps' | 'low_01_fps' | 'duration_s'>;

function figuresOf(wire: WireReport): Figures {
  const { frames, metrics, performance } = wire;
  if (frames) {
    const count = countOf(frames);
    return {
      avg_fps: count / frames.sum,
      low_1_fps: 1 / highQuantileOf(frames, count, LOW_1_QUANTILE),
      low_01_fps: 1 / highQuantileOf(frames, count, LOW_01_QUANTILE),
      duration_s: frames.sum,
    };
  }
  const average = metrics.avg_fps ?? performance.avg_fps ?? wire.average_fps;
  const counted = performance.total_frames_analyzed;
  return {
    avg_fps: average,
    low_1_fps: metrics.low_1_fps ?? performance.one_percent_low_fps ?? wire['1_percent_low_fps'],
    low_01_fps: metrics.low_01_fps ?? wire['0_1_percent_low_fps'],
    duration_s: metrics.duration_s ?? (counted && average && counted / average),
  };
}

function hardwareOf({ hardware }: WireReport): HardwareAsSent {
  return {
    gpu_model: hardware.gpu_model ?? hardware.gpu,
    cpu_model: hardware.cpu_model ?? hardware.cpu,
    os: hardware.os,
    user_agent: hardware.user_agent,
    ram_gb: hardware.ram_gb ?? (hardware.ram_mb && hardware.ram_mb / 1024),
    vram_gb: hardware.vram_gb,
  };
}

const passesOf = (kind: PassKind, sent: WireReport['passes']): Pass[] =>
  sent.map(({ name, value }) => ({
    name,
    kind,
    avg_ms: value.avg_ms,
    max_ms: value.max_ms,
    histogram: value.histogram,
  }));

function threadsOf(sent: WireReport['threads']): Report['threads'] {
  const threads: Report['threads'] = {};
  for (const thread of THREADS) if (sent[thread]) threads[thread] = sent[thread];
  return threads;
}

/** One item of a batch as a report, or the reason why it is none. */
export function readReport(item: unknown, arrival: Arrival): Reading {
  const { wire, error } = parseItem(wireReport, item);
  if (!wire) return { error };

  const figures = figuresOf(wire);
  if (figures.avg_fps === null && figures.low_1_fps === null) {
    return {
      error: 'frames: a report needs frames.times_ms or frames.histogram, or metrics with avg_fps or low_1_fps',
    };
  }
  const { game, error: wrongGame } = gameOf(wire.game, arrival);
  if (wrongGame) return { error: wrongGame };

  const { context } = wire;
  const hardware = hardwareOf(wire);
  const described = describeHardware(hardware, arrival.tierOverrides);
  const times = timesOf(wire.timestamp, arrival.receivedAt);
  // Field by field: spreading the parts in takes several times as long.
  const report: Report = {
    game,
    version: wire.version ?? wire.client_version ?? arrival.version ?? null,
    phase: context.phase?.toLowerCase() ?? GAMEPLAY,
    platform: described.platform,
    device_class: described.device_class,
    gpu: described.gpu,
    gpu_vendor: described.gpu_vendor,
    gpu_tier: described.gpu_tier,
    cpu: described.cpu,
    ram: described.ram,
    vram: described.vram,
    screen: wire.hardware.screen,
    scene: context.scene_name,
    preset: context.graphics_preset,
    resolution: context.resolution,
    event_id: wire.event_id,
    session_id: wire.session_id,
    received_at: times.received_at,
    client_time: times.client_time,
    time: times.time,
    session_time_s: wire.session_time_s,
    frame_cap: context.frame_cap,
    frame_generation: context.frame_generation,
    frames: wire.frames,
    avg_fps: figures.avg_fps,
    low_1_fps: figures.low_1_fps,
    low_01_fps: figures.low_01_fps,
    duration_s: figures.duration_s,
    memory_peak_mb: wire.metrics.memory_peak_mb,
    passes: passesOf('gpu', wire.passes).concat(passesOf('cpu', wire.cpu_passes)),
    threads: threadsOf(wire.threads),
    hitches: wire.hitches?.map((hitch) => ({ ms: hitch.ms, cause: hitch.cause, count: hitch.count ?? 1 })) ?? null,
    tags: context.tags,
    run: wire.run,
    hardware_as_sent: hardware,
    client: { name: wire.client.name, dropped_reports: wire.client.dropped_reports ?? 0 },
  };
  return { report };
}
