// In the report of a heap incident: the classes that fill the heap, and the timers that allocate most.
import {byId, bytes, count, muted, redraw, table, time} from './ui-dom.js';

export function drawHeap({page: {heap}}) {
  byId('heap').hidden = !heap;
  if (!heap) return;
  redraw(byId('heap-tables'), [
    heap.classes && table(['Class', 'Live objects', 'Size'], heap.classes.map(row => [row.name, count(row.objects), bytes(row.bytes)])),
    heap.classes && muted('p', `Counting them paused the application for ${time(heap.pause)}.`),
    heap.allocators.length > 0 && table(['Timer', 'Its own allocation a second'], heap.allocators.map(row => [row.name, bytes(row.bytesPerSecond)])),
  ]);
}
