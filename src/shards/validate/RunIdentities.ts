import {groupBy} from '../../base/records';
import type {ShardHeader} from '../format/schemas';

/**
 * Returns the ids of the commands that ran the same shard index with different results of `valueOf`, as the jobs of a
 * CI matrix do. For those commands, a different value means a different run. For the others it does not, because the
 * value may differ between the shards of one run.
 */
function commandsToldApartBy(headers: ShardHeader[], valueOf: (header: ShardHeader) => unknown): Set<string> {
  const headersByShard = groupBy(
    headers,
    ({commandId, configId, index}) => `${commandId} ${configId} ${index}`,
  );
  const commandIds = new Set<string>();
  for (const [first, ...others] of headersByShard.values()) {
    if (others.some(other => valueOf(other) !== valueOf(first))) commandIds.add(first.commandId);
  }
  return commandIds;
}

/** Tells which run each shard of a merge belongs to. One merge can combine the shards of several runs of Jest. */
export class RunIdentities {
  readonly #commandsToldApartByTitle: Set<string>;
  readonly #commandsToldApartBySettings: Set<string>;
  /**
   * The configuration of each command that ran only one. A shard without tests has no `configId`, so it is taken to
   * belong to that configuration.
   */
  readonly #onlyConfigurationByCommand = new Map<string, string | undefined>();

  constructor(headers: ShardHeader[]) {
    this.#commandsToldApartByTitle = commandsToldApartBy(headers, header => header.options.title);
    this.#commandsToldApartBySettings = commandsToldApartBy(headers, header => header.settingsId);
    const headersWithTests = headers.filter(header => header.configId);
    for (const [commandId, commandHeaders] of groupBy(headersWithTests, header => header.commandId)) {
      const [first, ...others] = new Set(commandHeaders.map(header => this.#configurationKeyOf(header)));
      if (others.length === 0) this.#onlyConfigurationByCommand.set(commandId, first);
    }
  }

  /** Returns the shard's `title` option if the runs of its command differ by title, and otherwise an empty string. */
  distinguishingTitleOf({commandId, options}: ShardHeader): string {
    return this.#commandsToldApartByTitle.has(commandId) ? (options.title ?? '') : '';
  }

  /** The key is equal for the shards of one run. */
  runKeyOf(header: ShardHeader): string {
    return `${header.commandId} ${this.#configurationKeyOf(header) ?? ''} ${this.distinguishingTitleOf(header)}`;
  }

  /** A shard without tests does not know its configuration, so it belongs to every run of its command and title. */
  belongsToRunOf(header: ShardHeader, runHeader: ShardHeader): boolean {
    if (header.configId) return this.runKeyOf(header) === this.runKeyOf(runHeader);
    return (
      header.commandId === runHeader.commandId &&
      this.distinguishingTitleOf(header) === this.distinguishingTitleOf(runHeader)
    );
  }

  #configurationKeyOf({commandId, configId, settingsId}: ShardHeader): string | undefined {
    if (!configId) return this.#onlyConfigurationByCommand.get(commandId);
    return this.#commandsToldApartBySettings.has(commandId) ? `${configId} ${settingsId}` : configId;
  }
}
