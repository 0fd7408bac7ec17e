// A worker that lays out one graph with Graphviz.

import { instance } from "@viz-js/viz";

export type Laid = { svg: string } | { failure: string };

onmessage = ({ data }: MessageEvent<string>) => {
  instance()
    .then((viz): Laid => ({ svg: viz.renderString(data, { format: "svg" }) }))
    .catch((thrown: unknown): Laid => ({ failure: String(thrown) }))
    .then(
      (laid) => postMessage(laid),
      () => {},
    );
};
