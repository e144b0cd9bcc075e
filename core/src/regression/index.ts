export { type Cell, digestOf, MOST_MARKS, type Outline, outlinesOf, type VersionDigest } from './digest';
export { keepWithin, MOST_EVIDENCE_BYTES, ReleaseEvidence } from './evidence';
export { drawOf } from './hash';
export { acceptRegression, EMPTY_MEMORY, pinBaseline, versionsIn } from './memory';
export { type GameDigest, PooledEvidence } from './pooled';
export { reviewReleases, reviewReleasesWithPauses } from './review';
export { type Evidence, LEFT_OUT, type LeftOut, nothingLeftOut } from './sessions';
export { startingShares, WORTH_ANOTHER_START } from './shares';
export { finish, finishWithPauses, type Steps } from './steps';
export type {
  Cause,
  Finding,
  Incident,
  Interval,
  RegressionStatus,
  Release,
  ReleaseMemory,
  ReleaseReview,
  ReviewOptions,
  Scope,
  Slice,
} from './types';
export { orderVersions } from './versions';
export { describeWhere } from './wording';
