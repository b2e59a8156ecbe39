// Loaded with `electron -r`. It prints the time at which the window has a plot, and closes it after STAY_MS.
// A debugger, which Playwright attaches, would slow the launch that is being timed.
const { app } = require('electron');

function plotted() {
  return new Promise((resolve) => {
    let example;
    const look = () => {
      if (!example) {
        example = document.querySelector('.welcome [data-example]');
        example?.click();
      }
      const canvas = document.querySelector('[aria-label="Results"] canvas');
      const isDrawn =
        canvas?.width > 0 &&
        canvas
          .getContext('2d')
          .getImageData(canvas.width >> 1, 0, 1, canvas.height)
          .data.some(Boolean);
      if (document.title === 'empty' || isDrawn) resolve(Date.now());
      else requestAnimationFrame(look);
    };
    requestAnimationFrame(look);
  });
}

app.on('browser-window-created', (_event, window) => {
  window.webContents.once('dom-ready', async () => {
    console.log(await window.webContents.executeJavaScript(`(${plotted})()`));
    setTimeout(() => window.close(), Number(process.env.STAY_MS));
  });
});
