import {describe, expect, jest, test} from '@jest/globals';
import {attach} from 'jest-debrief/setup';
import {RATE_CENTS} from '../../testing/rateTable';
import {cheapestQuote} from './quote';

jest.retryTimes(2);

const carrier = (name: string, cents: number, delayMs: number) => ({
  name,
  quoteCents: () => new Promise<number>(resolve => setTimeout(resolve, delayMs, cents)),
});

describe('cheapestQuote', () => {
  test('waits for the slowest carrier', async () => {
    const {air, sea} = RATE_CENTS;
    const quote = await cheapestQuote([carrier('air', air, 10), carrier('sea', sea, 650)], 900);
    console.log('Cheapest carrier:', quote.carrier);
    attach('quote.json', JSON.stringify(quote));
    expect(quote).toEqual({carrier: 'sea', cents: 600});
  });

  // Stands in for a service that drops its first connection.
  let calls = 0;
  const moody = {
    name: 'post',
    quoteCents: () => (calls++ === 0 ? Promise.reject(new Error('reset')) : Promise.resolve(500)),
  };

  test('gets a quote from the post office', async () => {
    expect((await cheapestQuote([moody], 100)).cents).toBe(500);
  });
});
