// The two references. `floor` parses and answers. `stock` is what one writes from the libraries' manuals.
import { OTLPMetricExporter } from '@opentelemetry/exporter-metrics-otlp-http';
import { AggregationTemporality, AggregationType, MeterProvider } from '@opentelemetry/sdk-metrics';
import { PeriodicExportingMetricReader } from '@opentelemetry/sdk-metrics';
import express from 'express';
import { exponentialBuckets, Histogram } from 'prom-client';

const [mode, endpoint] = process.argv.slice(2);

function stockPipeline() {
  const exporter = new OTLPMetricExporter({
    url: `${endpoint}/v1/metrics`,
    temporalityPreference: AggregationTemporality.DELTA,
  });
  const provider = new MeterProvider({
    readers: [
      new PeriodicExportingMetricReader({ exporter, exportIntervalMillis: 15_000, exportTimeoutMillis: 10_000 }),
    ],
    views: [{ instrumentName: '*', aggregation: { type: AggregationType.EXPONENTIAL_HISTOGRAM } }],
  });
  const exported = provider.getMeter('stock').createHistogram('game.frame.time', { unit: 's' });
  const scraped = new Histogram({
    name: 'game_frame_time_seconds',
    help: 'Frame times',
    labelNames: ['game', 'version', 'platform', 'gpu', 'scene', 'preset'],
    buckets: exponentialBuckets(0.002, 1.5, 14),
  });
  return ({ game, version, hardware, context, frames }) => {
    const { os: platform, gpu_model: gpu } = hardware;
    const labels = { game, version, platform, gpu, scene: context.scene_name, preset: context.graphics_preset };
    for (const ms of frames.times_ms) {
      exported.record(ms / 1000, labels);
      scraped.observe(labels, ms / 1000);
    }
  };
}

const record = mode === 'stock' ? stockPipeline() : () => undefined;
const server = express()
  .post('/v1/reports', express.json({ limit: '4mb' }), (request, response) => {
    record(request.body);
    response.status(202).json({ accepted: 1 });
  })
  .listen(0, '127.0.0.1', () => console.log(`Listening on http://127.0.0.1:${server.address().port}.`));
// Its connections are idle while other servers are measured.
server.keepAliveTimeout = 0;
