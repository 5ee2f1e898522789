import { readFileSync } from 'node:fs';
import path from 'node:path';
import { validateConfiguration } from 'app-builder-lib/out/util/config/config.js';
import { imageMeta } from 'image-meta';
import { expect, test } from 'vitest';
import config from '../../packaging/electron-builder.config.ts';

const validate = (configuration) => validateConfiguration(structuredClone(configuration), { isEnabled: false });

test("electron-builder's own schema accepts the configuration, and would refuse a misspelt fuse", async () => {
  await validate(config);
  await expect(validate({ ...config, electronFuses: { runsAsNode: false } })).rejects.toThrow(/electronFuses/);
});

test('the icon is large enough for macOS', () => {
  const icon = readFileSync(path.join(import.meta.dirname, '../..', config.icon));
  expect(imageMeta(icon)).toMatchObject({ type: 'png', width: 1024, height: 1024 });
});
