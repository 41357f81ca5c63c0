// The part of a page's script that answers the wheel, pointers, fingers, buttons and the player.

export const INPUT_SCRIPT = `
// A pointer that has moved fewer pixels than this has clicked.
const MIN_DRAG = 4
// For each pointer that is down on a time axis: the time that it holds, as a share of the whole, and where it is.
const grips = new Map()
let hasDragged = false

function acrossOf({ clientX }) {
  const { group, width } = panels.find((panel) => panel.times)
  return new DOMPoint(clientX, 0).matrixTransform(group.getScreenCTM().inverse()).x / width
}

function playFrom(time) {
  if (!player || time >= player.duration) return
  player.currentTime = time
  // A pause can interrupt the start, which is no fault.
  player.play().catch(() => {})
}

holder.addEventListener('wheel', (event) => {
  const place = hit(event)
  const pixels = event.deltaMode === 0 ? 1 : 30
  const isSideways = Math.abs(event.deltaX) > Math.abs(event.deltaY)
  // With everything in view, the wheel scrolls the page on down.
  if (!place?.panel.times || (view.span === 1 && (isSideways || event.deltaY > 0))) return
  event.preventDefault()
  if (isSideways) setView(view.start + (event.deltaX * pixels * view.span) / place.panel.width, view.span)
  else zoom(Math.exp(-event.deltaY * pixels * (event.ctrlKey ? 0.01 : 0.003)), place.x)
  showReadout(event)
}, { passive: false })

holder.addEventListener('pointerdown', (event) => {
  const place = hit(event)
  showReadout(event)
  if (!place?.panel.times || event.button !== 0) return
  hasDragged = grips.size > 0
  grips.set(event.pointerId, { share: place.share, x: place.x, downAt: event.clientX })
  holder.setPointerCapture(event.pointerId)
})

holder.addEventListener('pointermove', (event) => {
  const grip = grips.get(event.pointerId)
  if (grip) {
    grip.x = acrossOf(event)
    hasDragged ||= Math.abs(event.clientX - grip.downAt) >= MIN_DRAG
    // Each finger keeps its time under it: one pans, and two zoom.
    const [first, second] = grips.values()
    const pinched = second ? (second.share - first.share) / (second.x - first.x) : 0
    const span = pinched > 0 ? clamp(pinched, MIN_SPAN, 1) : view.span
    if (hasDragged) setView(first.share - first.x * span, span)
  }
  showReadout(event)
})

holder.addEventListener('pointerup', (event) => {
  const grip = grips.get(event.pointerId)
  if (grip && !hasDragged) playFrom(timeAt(grip.share))
  grips.delete(event.pointerId)
})
holder.addEventListener('pointercancel', (event) => {
  grips.delete(event.pointerId)
  showReadout(null)
})
// A finger's readout stays when it is lifted, so that it can be read.
holder.addEventListener('pointerleave', (event) => event.pointerType === 'touch' || showReadout(null))
holder.addEventListener('dblclick', () => times && !player && setView(0, 1))

const actions = {
  in: () => zoom(2, 0.5),
  out: () => zoom(0.5, 0.5),
  earlier: () => setView(view.start - view.span / 2, view.span),
  later: () => setView(view.start + view.span / 2, view.span),
  reset: () => setView(0, 1),
}
for (const button of root.querySelectorAll('button')) {
  button.parentElement.hidden = false
  button.addEventListener('click', () => {
    showReadout(null)
    actions[button.name]()
  })
}

function followPlayer() {
  drawPlayhead()
  if (!player.paused) requestAnimationFrame(followPlayer)
}
player?.addEventListener('play', followPlayer)
player?.addEventListener('seeked', drawPlayhead)
addEventListener('resize', chooseLayout)
chooseLayout()
`
