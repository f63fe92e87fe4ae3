// A fresh checkout gives every file new times, so they count only for code that looks at them.
import {inspect} from 'node:util';
import {statSync} from '../../io/realFs';
import type {Listener} from './Listener';

type Stats = {ino: number | bigint};

/** The constructor of `Stats` sets each time, and a setter on the prototype hears of that. */
function watchTime(prototype: object, name: string, lastName: string, listener: Listener): void {
  function setPlainly(this: Stats, value: unknown): void {
    Object.defineProperty(this, name, {value, writable: true, enumerable: true, configurable: true});
  }
  function set(this: Stats, value: unknown): void {
    if (!listener.isListening) return setPlainly.call(this, value);
    const get = (): unknown => {
      // The constructor itself makes some times from others.
      if (listener.isListening && Object.hasOwn(this, lastName)) listener.readTimes(Number(this.ino));
      return value;
    };
    Object.defineProperty(this, name, {get, set: setPlainly, enumerable: true, configurable: true});
  }
  Object.defineProperty(prototype, name, {set, configurable: true});
}

/** `inspect` would show a getter in place of each time. Setting a time makes it an ordinary property. */
function showTimes(prototype: object, names: string[]): void {
  function value(this: Stats): Stats {
    for (const name of names.filter(each => Object.hasOwn(this, each))) {
      Reflect.set(this, name, Reflect.get(this, name));
    }
    return this;
  }
  Object.defineProperty(prototype, inspect.custom, {value, writable: true, configurable: true});
}

export function watchTimes(listener: Listener): void {
  for (const sample of [statSync(process.execPath), statSync(process.execPath, {bigint: true})]) {
    const prototype = Object.getPrototypeOf(sample) as object;
    const names = Object.keys(sample).filter(name => name.includes('time'));
    for (const name of names) watchTime(prototype, name, names.at(-1) ?? '', listener);
    showTimes(prototype, names);
  }
}
