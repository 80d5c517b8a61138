/** Some iOS versions load the network runtime and then compute wrongly. This finds that out. */

import type { Networks } from "./networks";

// ONNX for a 4 × 4 input x: y = MatMul(x, x), and z = MatMulInteger of x quantised to bytes.
const SQUARE =
  "CAg6oAEKEwoBeAoBeBIBeSIGTWF0TXVsOgAKJQoBeBIBcRIBcxIBbyIVRHluYW1pY1F1YW50aXplTGluZWFyOgAKIAoBcQoBcQoBbwoBbxIBeiINTWF0TXVsSW50ZWdlcjoAEgFnWhMKAXgSDgoMCAESCAoCCAQKAggEYhMKAXkSDgoMCAESCAoCCAQKAggEYhMKAXoSDgoMCAYSCAoCCAQKAggEQgQKABAR";

export function checkKnownAnswer(networks: Networks): void {
  const name = "check/square.onnx";
  const graph = Uint8Array.from(atob(SQUARE), (letter) => letter.charCodeAt(0));
  networks.add(name, graph.buffer);
  // These run from 0 to 255, so quantising leaves them as they are.
  const x = Float32Array.from({ length: 16 }, (_, at) => 17 * at);
  const square = Int32Array.from({ length: 16 }, (_, at) =>
    [0, 1, 2, 3].reduce((sum, k) => sum + x[at - (at % 4) + k] * x[4 * k + (at % 4)], 0),
  );
  const { data } = networks.answer([[name, { x: ["f", [4, 4]] }]], x.buffer);
  const outputs = [new Float32Array(data.buffer, 0, 16), new Int32Array(data.buffer, 64, 16)];
  if (!outputs.every((output) => square.every((value, at) => value === output[at]))) {
    throw new Error("it runs them wrongly; try a newer version");
  }
}
