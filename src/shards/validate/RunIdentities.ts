import {groupBy} from '../../base/records';
import type {ShardHeader} from '../format/schemas';

/** The commands that ran the same shard with two values, as a CI matrix does. In others, a value may vary by shard. */
function commandsToldApartBy(headers: ShardHeader[], valueOf: (header: ShardHeader) => unknown): Set<string> {
  const twins = groupBy(headers, ({commandId, configId, index}) => `${commandId} ${configId} ${index}`);
  return new Set(
    [...twins.values()].flatMap(([first, ...others]) =>
      others.some(other => valueOf(other) !== valueOf(first)) ? first.commandId : [],
    ),
  );
}

/** Tells which run each of a set of shards is from. */
export class RunIdentities {
  readonly #byTitle: Set<string>;
  readonly #bySettings: Set<string>;
  /** By command, where it has only one. */
  readonly #onlyConfigurations = new Map<string, string | undefined>();

  constructor(headers: ShardHeader[]) {
    this.#byTitle = commandsToldApartBy(headers, header => header.options.title);
    this.#bySettings = commandsToldApartBy(headers, header => header.settingsId);
    const withTests = headers.filter(header => header.configId);
    for (const [commandId, own] of groupBy(withTests, header => header.commandId)) {
      const [only, ...others] = new Set(own.map(header => this.#configurationOf(header)));
      if (others.length === 0) this.#onlyConfigurations.set(commandId, only);
    }
  }

  /** Empty unless it tells runs apart. */
  titleOf({commandId, options}: ShardHeader): string {
    return (this.#byTitle.has(commandId) && options.title) || '';
  }

  runOf(header: ShardHeader): string {
    return `${header.commandId} ${this.#configurationOf(header) ?? ''} ${this.titleOf(header)}`;
  }

  /** A shard without tests does not know its configuration, and fits any that its command ran. */
  fits(shard: ShardHeader, run: ShardHeader): boolean {
    return shard.configId
      ? this.runOf(shard) === this.runOf(run)
      : shard.commandId === run.commandId && this.titleOf(shard) === this.titleOf(run);
  }

  #configurationOf({commandId, configId, settingsId}: ShardHeader): string | undefined {
    if (!configId) return this.#onlyConfigurations.get(commandId);
    return this.#bySettings.has(commandId) ? `${configId} ${settingsId}` : configId;
  }
}
