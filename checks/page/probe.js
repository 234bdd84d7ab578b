// Runs in a browser. WebGL keeps a picture only until it is shown, so each frame of a page is copied as it is announced.

/** Which pixels count as each colour. */
const COLOURS = {
  any: () => true,
  red: (r, g, b) => r > 110 && g < 0.45 * r && b < 0.45 * r,
  orange: (r, g, b) => r > 130 && g > 0.5 * r && g < 0.75 * r && b < 0.5 * r,
};

globalThis.probe = (document) => {
  let pixels = new Uint8ClampedArray();
  const copy = () => {
    const { width, height } = document.querySelector('canvas');
    const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
    context.drawImage(document.querySelector('canvas'), 0, 0);
    pixels = context.getImageData(0, 0, width, height).data;
  };
  new MutationObserver(copy).observe(document, { subtree: true, attributeFilter: ['data-frames'] });
  return {
    digest: () => new Uint32Array(pixels.buffer).reduce((sum, pixel) => (Math.imul(sum, 31) + pixel) | 0, 0),
    count(colour) {
      let count = 0;
      for (let at = 0; at < pixels.length; at += 4)
        if (pixels[at + 3] === 255 && COLOURS[colour](pixels[at], pixels[at + 1], pixels[at + 2])) count++;
      return count;
    },
  };
};
