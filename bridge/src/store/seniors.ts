/** Of a list of games, this share is kept for those that were heard from first, so that invented ones cannot push them out. */
export const SENIOR_SHARE = 0.25;

/** An SQL test of `game`, which is true for those that have a place among `most` games whatever their size. */
export const isSenior = (most: number): string =>
  `game IN (SELECT game FROM first_heard ORDER BY time LIMIT ${Math.floor(SENIOR_SHARE * most)})`;
