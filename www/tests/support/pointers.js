// Drags with a mouse and with a finger. Each moves `to` so many pixels from where it began.

export async function centreOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

export async function byMouse(page, locator) {
  await locator.scrollIntoViewIfNeeded();
  const { x, y } = await centreOf(locator);
  await page.mouse.move(x, y);
  await page.mouse.down();
  return { to: (right, down = 0) => page.mouse.move(x + right, y + down, { steps: 5 }), end: () => page.mouse.up() };
}

/** Playwright can only tap, so this goes through Chromium's own protocol. */
export async function byFinger(page, locator) {
  await locator.scrollIntoViewIfNeeded();
  const { x, y } = await centreOf(locator);
  const session = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
  await touch("touchStart", { x, y });
  const to = async (right, down = 0) => {
    for (const part of [0.25, 0.5, 0.75, 1]) await touch("touchMove", { x: x + part * right, y: y + part * down });
  };
  return { to, end: () => touch("touchEnd") };
}
