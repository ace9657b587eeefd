// The frames received so far, and the one timeline that all lanes share.

const KINDS = { ants: Float32Array, best: Float32Array, logs: Float32Array, labels: Uint8Array, followed: Uint8Array, shares: Uint8Array, sureness: Uint8Array, strays: Uint16Array };

export function unpack(text, Kind) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let i = 0; i < letters.length; i++) bytes[i] = letters.charCodeAt(i);
  return new Kind(bytes.buffer);
}

export class Reel {
  constructor(stream) {
    Object.assign(this, { stream, lanes: [], times: [] });
  }

  add(chunks) {
    chunks.forEach(({ frames, first, ...about }, index) => {
      const lane = Object.assign((this.lanes[index] ??= { frames: [], logRange: [Infinity, -Infinity] }), about);
      if (first > lane.frames.length) return;
      for (const packed of frames.slice(lane.frames.length - first)) {
        const frame = { ...lane.frames.at(-1), ...packed };
        for (const part in KINDS) if (part in packed) frame[part] = unpack(packed[part], KINDS[part]);
        Object.assign(frame, { lowest: Math.min(...frame.antW), highest: Math.max(...frame.antW) });
        for (const log of packed.logs ? frame.logs : []) {
          if (log - 0.5 < lane.logRange[0]) lane.logRange[0] = log - 0.5;
          if (log > lane.logRange[1]) lane.logRange[1] = log;
        }
        lane.frames.push(frame);
      }
    });
    // A lane that is still arriving holds the others back.
    const horizon = Math.min(...this.lanes.map((lane) => (isWhole(lane) ? Infinity : (lane.frames.at(-1)?.time ?? -1))));
    const times = new Set(this.lanes.flatMap((lane) => lane.frames.map((frame) => frame.time)));
    this.times = [...times].filter((time) => time <= horizon).sort((a, b) => a - b);
  }

  get complete() {
    return this.lanes.every(isWhole);
  }

  indexAt(time) {
    return this.times.findLastIndex((other) => other <= time);
  }

  placesAt(time) {
    return this.lanes.map((lane) => lane.frames.findLastIndex((frame) => frame.time <= time));
  }
}

export function isWhole(lane) {
  return Boolean(lane.verdict) && lane.frames.length >= lane.computed;
}
