// A sample that starts with all sessions and is thinned as it grows takes in four times what it keeps. When the reports
// are known beforehand, it starts at about the share that it will end with.

/** On the low side, for a game with many scenes and kinds of machine. Others turn out to have room for more. */
const BYTES_A_REPORT = 350;
/** Among many large versions, the newest get about this part of the room. */
const LEAST_PART = 0.25;
/** A sample that could be this many times its size is gathered again. */
export const WORTH_ANOTHER_START = 1.6;

/** The share of its sessions that each version starts with, by its number of reports. Those that fit whole are left out. */
export function startingShares(reports: ReadonlyMap<string, number>, mostBytes: number): Map<string, number> {
  const room = mostBytes / BYTES_A_REPORT;
  const ascending = [...reports].sort((one, other) => one[1] - other[1]);
  const shares = new Map<string, number>();
  let left = room;
  ascending.forEach(([version, count], place) => {
    const own = Math.max(left / (ascending.length - place), LEAST_PART * room);
    if (count > own) shares.set(version, own / count);
    left -= Math.min(count, own);
  });
  return shares;
}
