import { INGEST_PORT } from '../http/connections';
import { listen, type Listener } from '../http/listen';
import { ingestApp, type IngestParts } from './app';
import { mixedReader } from './mixed';
import { Reception } from './reception';
import { Streams } from './stream';

export async function listenForIngest(parts: IngestParts): Promise<Listener> {
  const { settings, health, log } = parts;
  const reception = new Reception(settings, health);
  const streams = new Streams({
    reception,
    health,
    log,
    reader: mixedReader(parts.intake.read, parts.eventIntake.read),
  });
  const listener = await listen(
    ingestApp(parts, reception, streams),
    settings.host,
    settings.port,
    '--port',
    INGEST_PORT,
  );
  return {
    ...listener,
    close() {
      streams.close();
      return listener.close();
    },
  };
}
