import { drawOf } from '@framewatch/core/regression';
import { boundOf, BOUNDS, PASS_KINDS, runKeyOf } from '@framewatch/core/report';
import { hash53 } from '../../hash';
import type { StoredReport } from '../report-rows';
import {
  type Block,
  byColumn,
  HISTOGRAM_COLUMNS,
  type HistogramColumn,
  NAME_COLUMNS,
  type NameColumn,
  type Names,
  NUMBER_COLUMNS,
  type NumberColumn,
} from './block';
import { packHistogram } from './histograms';
import { NameList, NumberList, WholeList } from './lists';

/** About what a pass, hitch or tag takes beside its names and histogram. */
const BYTES_AN_ITEM = 12;

/** A block in memory, which can be read while reports are added to it. */
export class OpenBlock implements Block {
  readonly deleted = null;
  private readonly numberLists = byColumn(NUMBER_COLUMNS, () => new NumberList());
  private readonly nameLists = byColumn(NAME_COLUMNS, () => new NameList());
  private readonly wordLists = byColumn(HISTOGRAM_COLUMNS, () => new WholeList());
  private tags = 0;

  get size(): number {
    return this.numberLists.id.length;
  }

  /** Of the parts whose size a sender chooses. */
  get variableBytes(): number {
    const { pass_kind, hitch_ms } = this.numberLists;
    const { pass_name, hitch_cause, tag_name, tag_value } = this.nameLists;
    const { frames, pass_times } = this.wordLists;
    const letters = pass_name.letters + hitch_cause.letters + tag_name.letters + tag_value.letters;
    const items = pass_kind.length + hitch_ms.length + this.tags;
    return 4 * (frames.length + pass_times.length) + letters + BYTES_AN_ITEM * items;
  }

  numbers(column: NumberColumn): Float64Array {
    return this.numberLists[column].view();
  }

  names(column: NameColumn): Names {
    return this.nameLists[column].view();
  }

  histograms(column: HistogramColumn): Int32Array {
    const { buffer, length } = this.wordLists[column].view();
    return new Int32Array(buffer, 0, length);
  }

  add(report: StoredReport): void {
    this.addNames(report);
    this.addFigures(report);
    this.addCosts(report);
    this.addTags(report);
  }

  // Fields are spelt out here and below: a loop over their names is several times slower.
  private addNames(report: StoredReport): void {
    const lists = this.nameLists;
    lists.game.push(report.game);
    lists.version.push(report.version);
    lists.phase.push(report.phase);
    lists.platform.push(report.platform);
    lists.device_class.push(report.device_class);
    lists.gpu.push(report.gpu);
    lists.gpu_vendor.push(report.gpu_vendor);
    lists.gpu_tier.push(report.gpu_tier);
    lists.cpu.push(report.cpu);
    lists.ram.push(report.ram);
    lists.vram.push(report.vram);
    lists.screen.push(report.screen);
    lists.scene.push(report.scene);
    lists.preset.push(report.preset);
    lists.resolution.push(report.resolution);
    lists.session_id.push(report.session_id);
  }

  private addFigures(report: StoredReport): void {
    const lists = this.numberLists;
    const { frames, frame_generation, session_id } = report;
    lists.id.push(report.id);
    lists.received_at.push(report.received_at);
    lists.time.push(report.time);
    lists.client_time.push(report.client_time ?? NaN);
    lists.session_time_s.push(report.session_time_s ?? NaN);
    lists.frame_cap.push(report.frame_cap ?? NaN);
    lists.duration_s.push(report.duration_s ?? NaN);
    lists.avg_fps.push(report.avg_fps ?? NaN);
    lists.low_1_fps.push(report.low_1_fps ?? NaN);
    lists.low_01_fps.push(report.low_01_fps ?? NaN);
    lists.memory_peak_mb.push(report.memory_peak_mb ?? NaN);
    lists.frame_generation.push(frame_generation === null ? NaN : Number(frame_generation));
    lists.session_key.push(session_id === null ? NaN : hash53(`${report.game}\0${session_id}`));
    lists.session_draw.push(session_id === null ? NaN : drawOf(session_id));
    if (frames) packHistogram(frames, this.wordLists.frames);
    lists.frames_end.push(this.wordLists.frames.length);
    lists.frames_sum.push(frames?.sum ?? 0);
    lists.frames_max.push(frames?.max ?? 0);
  }

  private addCosts(report: StoredReport): void {
    const lists = this.numberLists;
    const { passes, threads, hitches } = report;
    for (const { name, kind, avg_ms, histogram } of passes) {
      this.nameLists.pass_name.push(name);
      lists.pass_kind.push(PASS_KINDS.indexOf(kind));
      lists.pass_avg_ms.push(avg_ms);
      if (histogram) packHistogram(histogram, this.wordLists.pass_times);
      lists.pass_times_end.push(this.wordLists.pass_times.length);
    }
    lists.passes_end.push(lists.pass_kind.length);

    lists.game_thread_ms.push(threads.game?.avg_ms ?? NaN);
    lists.render_thread_ms.push(threads.render?.avg_ms ?? NaN);
    lists.gpu_thread_ms.push(threads.gpu?.avg_ms ?? NaN);
    const bound = boundOf(report);
    lists.bound.push(bound === null ? NaN : BOUNDS.indexOf(bound));

    for (const { cause, ms, count } of hitches ?? []) {
      this.nameLists.hitch_cause.push(cause);
      lists.hitch_ms.push(ms);
      lists.hitch_count.push(count);
    }
    lists.has_hitches.push(Number(hitches !== null));
    lists.hitches_end.push(lists.hitch_ms.length);
  }

  private addTags(report: StoredReport): void {
    for (const { name, value } of report.tags) {
      this.nameLists.tag_name.push(name);
      this.nameLists.tag_value.push(value);
    }
    this.numberLists.tags_end.push((this.tags += report.tags.length));
    const run = report.tags.length > 0 ? runKeyOf(report) : null;
    this.numberLists.run_key.push(run === null ? NaN : hash53(run));
  }
}
