/** 1,234,567. By hand, since loading the locale data would slow every start. */
export function formatCount(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** "1 read", "2,000 reads". */
export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** "512 B", "1.50 kB", "20.0 MB". */
export function formatBytes(bytes: number): string {
  const units = ['B', 'kB', 'MB', 'GB', 'TB', 'PB'];
  let unit = 0;
  for (; bytes >= 999.5 && unit < units.length - 1; unit++) bytes /= 1000;
  return `${unit === 0 || bytes >= 999.5 ? Math.round(bytes) : bytes.toPrecision(3)} ${units[unit]}`;
}

/** "42 s", "3 min 05 s", "2 h 10 min". */
export function formatDuration(seconds: number): string {
  const whole = Math.ceil(seconds);
  const pair = (large: string, small: string, value: number): string =>
    `${Math.floor(value / 60)} ${large} ${String(value % 60).padStart(2, '0')} ${small}`;
  if (whole < 60) return `${whole} s`;
  return whole < 3600 ? pair('min', 's', whole) : pair('h', 'min', Math.round(whole / 60));
}
