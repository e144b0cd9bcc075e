// Small whole numbers that stand for lists of names, as keys of a map. Two lists can share one, so compare the names too.

const MOST_REMEMBERED = 4096;
/** Senders choose the names, and must not be able to choose ones that collide. No result depends on it. */
const SEED = /* @__PURE__ */ Math.floor(Math.random() * 2 ** 30);
const remembered = new Map<string, number>();

/** In 30 bits, which V8 holds without allocating. */
export function mixCodes(hash: number, code: number): number {
  const mixed = Math.imul(hash ^ code, 0x9e3779b1);
  return (mixed ^ (mixed >>> 15)) & 0x3fffffff;
}

export function codeOfName(name: string | null): number {
  if (name === null) return 0;
  let code = remembered.get(name);
  if (code !== undefined) return code;
  code = SEED;
  for (let at = 0; at < name.length; at++) code = mixCodes(code, name.charCodeAt(at));
  if (remembered.size >= MOST_REMEMBERED) remembered.clear();
  remembered.set(name, code);
  return code;
}
