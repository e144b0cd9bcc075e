import type { Gpu } from './gpu';
import { memoize } from './memo';
import { MAX_INPUT_LENGTH, saysNothing } from './text';

const DEVICE_CLASSES = {
  windows: 'desktop',
  macos: 'desktop',
  linux: 'desktop',
  chromeos: 'desktop',
  android: 'mobile',
  ios: 'mobile',
  playstation: 'console',
  xbox: 'console',
  switch: 'console',
  web: null,
  other: null,
} as const;

export type Platform = keyof typeof DEVICE_CLASSES;
type Patterns = ReadonlyArray<[Platform, RegExp]>;

const LINUX_DISTRIBUTIONS =
  /ubuntu|debian|fedora|\barch\b|manjaro|\bmint\b|pop!?_?os|suse|gentoo|nixos|cachyos|endeavour|bazzite|nobara|garuda|zorin|elementary|kde neon|\bsolus|centos|red hat|chimeraos|pikaos|raspbian|slackware|deepin|freedesktop/;

/** Order matters in both lists: an Xbox also says Windows, Android says Linux, and an iPhone says Mac OS X. */
const OS_NAMES: Patterns = [
  ['xbox', /xbox|\bxs[xs]\b|\bxb1\b|scarlett/],
  ['playstation', /playstation|\bps[4-9]\b|\borbis\b|\bprospero\b/],
  ['switch', /nintendo|^switch/],
  ['android', /android|\bfire ?os/],
  ['ios', /\bios(?![a-z])|iphone|ipad|ipod/],
  ['chromeos', /chrom(?:e|ium) ?os|\bcros\b/],
  ['windows', /windows|\bwin ?(?:\d|gdk|nt\b|$)|\buwp\b|^wsaplayer/],
  ['macos', /\bmac(?:os|intosh|intel|editor|\b)|\bos ?x|darwin/],
  ['linux', /linux|\bx11\b|steam ?(?:os|deck|runtime)/],
  ['linux', LINUX_DISTRIBUTIONS],
  ['web', /^(?:web(?:gl|gpu|assembly|\b)|html5|browser|emscripten|wasm)/],
];

const USER_AGENTS: Patterns = [
  ['xbox', /\bxbox\b/],
  ['playstation', /playstation/],
  ['switch', /nintendo switch/],
  ['android', /android|oculusbrowser|\bsilk\//],
  ['ios', /iphone|ipad|ipod|\b(?:cr|fx|edg)ios\/|\bios\b/],
  ['chromeos', /\bcros\b/],
  ['windows', /windows/],
  ['macos', /macintosh|mac ?os/],
  ['other', /bsd|smart-?tv|tizen|web0s/],
  ['linux', /linux|\bx11\b/],
];

const PHONE_GPU_VENDORS = new Set(['Qualcomm', 'ARM', 'Imagination', 'Samsung', 'Huawei']);

const readerOf = (patterns: Patterns): ((text: string) => { text: string; platform: Platform | null }) =>
  memoize((sent) => {
    const text = sent.slice(0, MAX_INPUT_LENGTH).trim().toLowerCase();
    return { text, platform: patterns.find(([, pattern]) => pattern.test(text))?.[0] ?? null };
  });
const [readOs, readAgent] = [readerOf(OS_NAMES), readerOf(USER_AGENTS)];

/** Tablets ask for desktop sites by posing as a Mac or as a Linux PC. Some give themselves away. */
function unmaskTablet(platform: Platform, agent: string, gpu: Gpu): Platform {
  if (platform === 'macos' && agent.includes('macintosh')) {
    // A Mac's Safari never names its chip, and other browsers on a Mac say Chrome or Firefox.
    const phoneChip = /^Apple A\d/.test(gpu.name) && !/chrome\/|firefox\//.test(agent);
    if (phoneChip || agent.includes(' mobile/') || readAgent(agent).platform === 'ios') return 'ios';
  }
  if (platform === 'linux' && agent.includes('linux x86_64')) {
    if (PHONE_GPU_VENDORS.has(gpu.vendor ?? '') || agent.includes('samsungbrowser')) return 'android';
  }
  return platform;
}

/** The operating system that the game runs on, in a browser too. Null when the report does not say. */
export function platformOf(os: string | null, userAgent: string | null, gpu: Gpu): Platform | null {
  const { text: name, platform: stated } = readOs(os ?? '');
  const agent = readAgent(userAgent ?? '');
  const platform = stated === null || stated === 'web' ? (agent.platform ?? stated) : stated;
  if (platform === null) return saysNothing(name) ? null : 'other';
  return unmaskTablet(platform, agent.text, gpu);
}

export const deviceClassOf = (platform: Platform): 'desktop' | 'mobile' | 'console' | null => DEVICE_CLASSES[platform];
