package render

import (
	"cmp"
	"image"
	"maps"
	"math"
	"slices"
	"sync"

	"golang.org/x/image/draw"

	"github.com/routescope/routescope/internal/crash"
	"github.com/routescope/routescope/internal/data/basemap"
	"github.com/routescope/routescope/internal/parallel"
	"github.com/routescope/routescope/internal/render/overlay"
	"github.com/routescope/routescope/internal/render/paint"
	"github.com/routescope/routescope/internal/render/style"
	"github.com/routescope/routescope/internal/render/tile"
)

// spareTiles is how many tiles are kept besides two views' worth: about 2 MB.
const spareTiles = 8

type cachedTile struct {
	layers
	lastFrame int
	painting  bool // also for good, once it has failed
}

// A tileCache keeps the tiles that were shown last, and paints those that the newest frame lacked.
type tileCache struct {
	changed func(*crash.Error)

	mutex    sync.Mutex
	tiles    map[tile.Key]*cachedTile
	frame    int
	queue    []tile.Key // the next is last
	dressing overlay.Dressing
	idle     []*workshop
}

func newTileCache(source *basemap.Map, changed func(*crash.Error)) *tileCache {
	c := &tileCache{changed: changed, tiles: map[tile.Key]*cachedTile{}}
	for range parallel.Workers() {
		c.idle = append(c.idle, newWorkshop(source))
	}
	return c
}

// get returns what there is of each tile, and whether all are final. It drops the work that earlier frames asked for.
func (c *tileCache) get(keys []tile.Key, dressing overlay.Dressing) (tiles []layers, final bool) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if dressing != c.dressing {
		for _, t := range c.tiles {
			// A tile in view shows its old layers until the new ones are painted.
			if dressing.IsEmpty() || t.lastFrame < c.frame {
				t.layers = layers{base: t.base}
			}
		}
	}
	c.frame, c.queue, c.dressing, final = c.frame+1, c.queue[:0], dressing, true
	for _, key := range keys {
		if c.tiles[key] == nil {
			c.tiles[key] = new(cachedTile)
		}
		t := c.tiles[key]
		t.lastFrame, tiles = c.frame, append(tiles, t.layers)
		if !t.isComplete(dressing) {
			final, c.queue = false, append(c.queue, key)
		}
	}
	if !final {
		// The middle of the view is painted first.
		middle := keys[0].Pixels().Min.Add(keys[len(keys)-1].Pixels().Min).Div(2)
		distance := func(k tile.Key) float64 { return paint.At(k.Pixels().Min.Sub(middle)).Length() }
		slices.SortFunc(c.queue, func(a, b tile.Key) int { return cmp.Compare(distance(b), distance(a)) })
		for _, w := range c.idle {
			go c.work(w)
		}
		c.idle = nil
	}
	c.evict(2*len(keys) + spareTiles)
	return tiles, final
}

func (c *tileCache) work(w *workshop) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for len(c.queue) > 0 {
		key, dressing := c.queue[len(c.queue)-1], c.dressing
		c.queue = c.queue[:len(c.queue)-1]
		t := c.tiles[key]
		if t.painting || t.isComplete(dressing) {
			continue
		}
		old := t.layers
		t.painting = true
		c.mutex.Unlock()
		painted := old
		fault := crash.Catch(func() { painted = w.complete(key, old, dressing) })
		c.mutex.Lock()
		t.layers, t.painting = painted, fault != nil
		c.mutex.Unlock()
		c.changed(fault)
		c.mutex.Lock()
	}
	c.idle = append(c.idle, w)
}

func (c *tileCache) evict(limit int) {
	maps.DeleteFunc(c.tiles, func(_ tile.Key, t *cachedTile) bool { return t.base == nil && !t.painting && t.lastFrame != c.frame })
	if len(c.tiles) <= limit {
		return
	}
	keys := slices.SortedFunc(maps.Keys(c.tiles), func(a, b tile.Key) int { return c.tiles[b].lastFrame - c.tiles[a].lastFrame })
	for _, key := range keys[limit:] {
		delete(c.tiles, key)
	}
}

// improvise fills in for a missing tile by scaling those of the nearest zoom levels.
// The picture is the tile's part of a frame whose corner is the given pixel of the tile's level.
func (c *tileCache) improvise(picture *image.RGBA, origin image.Point, missing tile.Key, trip overlay.Trip, scratch *image.RGBA) {
	type standIn struct {
		layers
		place image.Rectangle
		apart float64 // in zoom levels
	}
	const farthest = 4
	var standIns []standIn
	c.mutex.Lock()
	for key, t := range c.tiles {
		factor := missing.WorldSize() / key.WorldSize()
		scaled := func(p image.Point) image.Point { return paint.At(p).Times(factor).Round().Sub(origin) }
		s := standIn{t.layers, image.Rectangle{Min: scaled(key.Pixels().Min), Max: scaled(key.Pixels().Max)}, math.Abs(math.Log2(factor))}
		if s.base != nil && key.Theme == missing.Theme && s.apart <= farthest && s.place.Overlaps(picture.Rect) {
			standIns = append(standIns, s)
		}
	}
	c.mutex.Unlock()
	// Two levels are enough: the nearest, and below it a coarser or finer one for its gaps.
	slices.SortFunc(standIns, func(a, b standIn) int { return cmp.Compare(a.apart, b.apart) })
	for i, levels := 1, 1; i < len(standIns); i++ {
		if standIns[i].apart != standIns[i-1].apart {
			if levels++; levels > 2 {
				standIns = standIns[:i]
			}
		}
	}
	paint.Wash(picture, style.Land.In(missing.Theme))
	for _, s := range slices.Backward(standIns) {
		draw.NearestNeighbor.Scale(picture, s.place, s.showing(trip, scratch), scratch.Rect, draw.Src, nil)
	}
}
