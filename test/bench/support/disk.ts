import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

export const bytesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' }).reduce(
    (bytes, file) => bytes + statSync(join(folder, file)).size,
    0,
  );
