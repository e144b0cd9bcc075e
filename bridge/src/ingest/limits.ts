import { DAY_MS, MINUTE_MS } from '../time';

export const MAX_BODY_BYTES = 4 * 1024 * 1024;
export const MAX_ITEMS = 1000;
/** Each costs JSON.parse some 60 bytes, and takes two to send. */
export const MAX_BRACKETS = 250_000;
/** As many as a full body of histograms can spell out. Two frame times far apart make 1,800. */
export const MAX_BUCKETS_IN_BODY = MAX_BODY_BYTES / 2;

/** Of unfinished bodies and messages, and unread answers. */
export const MAX_HELD_BYTES = 64 * 1024 * 1024;
/** Of whole bodies that wait for their turn. */
export const MAX_WAITING_BYTES = 64 * 1024 * 1024;
export const MAX_WAIT_MS = 10_000;
/** How long bodies are read before answers leave. One that takes longer by itself is slow, and is read in slices. */
export const TURN_MS = 100;
export const MAX_SLOW_BODIES = 3;

/** A body's weight is its inflated size, or if that is more, about what it stores. */
export const WEIGHT_OF = { item: 256, bucket: 2 };
/** The rate limit counts a body once more for each of these, so that compression gains a sender nothing. */
export const WEIGHT_PER_REQUEST = 32 * 1024;
/** Past this many in a minute, new addresses go uncounted: memory stays bounded, and no player is shut out. */
export const MAX_COUNTED_ADDRESSES = 200_000;

export const MAX_STREAMS = 5000;
/** A stream is not read while it has this many, or a full body's bytes of them. */
export const MAX_UNANSWERED_MESSAGES = 64;
/** Frames of one message, and pieces in which one frame arrives. */
export const MAX_MESSAGE_PIECES = 4096;
/** Shorter than the idle time of common proxies. A peer that misses one ping is dropped. */
export const PING_MS = 25_000;

export const MAX_NAME_LENGTH = 256;
export const MAX_DESCRIPTION_LENGTH = 512;
export const MAX_TAGS = 16;
export const MAX_RUN_VALUES = 16;
export const MAX_PASSES = 64;
export const MAX_HITCHES = 1000;

export const MIN_FRAME_MS = 0.001;
export const MAX_FRAME_MS = 5 * MINUTE_MS;
export const MAX_FRAMES = 10_000_000;
export const MAX_REPORT_SECONDS = DAY_MS / 1000;
/** Of all its histograms, so that no row is more than about 130 KB of them. */
export const MAX_BUCKETS_IN_REPORT = 65_536;
export const FINEST_SCALE = 10;

/** Beyond these, a client's clock is not believed. */
export const MAX_CLOCK_AHEAD_MS = 10 * MINUTE_MS;
export const MAX_CLOCK_BEHIND_MS = 366 * DAY_MS;
