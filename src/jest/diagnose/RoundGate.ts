import timers from 'node:timers';
import type {Round} from './protocol';

// Taken before any test in this process can stub them.
const {setTimeout, clearTimeout} = timers;

/** A runner may refuse to start two files together, as in band or for `@serial`. */
const MS_TO_WAIT_FOR_PARTNER = 200;

/** Jest waits for its reporters before it starts a test file. So they can let the files of a round start together, and alone. */
export class RoundGate {
  #waiting: {round: Round; release: () => void}[] = [];
  #runningCount = 0;
  #timer?: NodeJS.Timeout;

  /** Resolves when the file may start. */
  enter(round: Round): Promise<void> {
    return new Promise(release => {
      this.#waiting.push({round, release});
      this.#startNextRound();
    });
  }

  leave(): void {
    this.#runningCount--;
    this.#startNextRound();
  }

  #startNextRound({hasWaited = false} = {}): void {
    const round = this.#waiting[0]?.round;
    if (!round || this.#runningCount > 0) return;
    const members = this.#waiting.filter(each => each.round === round);
    clearTimeout(this.#timer);
    if (members.length < round.size && !hasWaited) {
      this.#timer = setTimeout(() => this.#startNextRound({hasWaited: true}), MS_TO_WAIT_FOR_PARTNER);
      return;
    }
    round.isTogether = members.length > 1;
    this.#waiting = this.#waiting.filter(each => each.round !== round);
    this.#runningCount = members.length;
    for (const {release} of members) release();
  }
}
