// A TCP relay between the browser and the proxy, whose connections can be made to break.
import { once } from "node:events";
import { connect, createServer } from "node:net";

const WRITE = /^(POST|PUT|DELETE) \S+/;

export async function startNetwork(proxyUrl, port = 0) {
  const sockets = new Set();
  const network = {
    /** The method and path of each write that the browser sent, resends too. */
    writes: [],
    /** How many of the next writes have their connection broken just as their answer arrives. */
    answersToLose: 0,
    breakConnections: () => sockets.forEach((socket) => socket.resetAndDestroy()),
  };

  const server = createServer((browser) => {
    const proxy = connect(new URL(proxyUrl).port, "127.0.0.1");
    let losesAnswer = false;
    const close = () => {
      sockets.delete(browser);
      browser.destroy();
      proxy.destroy();
    };
    sockets.add(browser);
    browser.on("error", close).on("close", close);
    proxy.on("error", close).on("end", () => browser.end());
    browser.on("data", (bytes) => {
      const write = WRITE.exec(bytes.toString("latin1"));
      if (write) {
        network.writes.push(write[0]);
        losesAnswer = network.answersToLose > 0;
        if (losesAnswer) network.answersToLose--;
      }
      proxy.write(bytes);
    });
    proxy.on("data", (bytes) => (losesAnswer ? close() : browser.write(bytes)));
  });
  await once(server.listen(port, "127.0.0.1"), "listening");

  return Object.assign(network, {
    url: `http://127.0.0.1:${server.address().port}`,
    stop: () => {
      server.close();
      network.breakConnections();
    },
  });
}
