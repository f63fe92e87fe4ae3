/** `readJsonFile` puts the file's name in front of the message. */
export const damagedShardError = (cause: string): Error => new Error(`it is a damaged shard file: ${cause}`);
