// Package text shapes names in any script, and draws them as sprites, level or along a line.
package text

import (
	"bytes"
	"io"
	"log"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/go-text/typesetting/di"
	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/fontscan"
	"github.com/go-text/typesetting/shaping"
	"golang.org/x/image/math/fixed"

	"github.com/routescope/routescope/internal/assets"
	"github.com/routescope/routescope/internal/render/paint"
)

// A Weight is one of the built-in typefaces.
type Weight uint8

// The weights.
const (
	Regular Weight = iota
	Bold
	Italic
)

// A Font is a typeface at a size in pixels.
type Font struct {
	Weight Weight
	Size   float64
}

var builtIn = sync.OnceValue(func() (fonts [3]*font.Font) {
	for weight, file := range [...][]byte{Regular: assets.RegularFont, Bold: assets.BoldFont, Italic: assets.ItalicFont} {
		face, err := font.ParseTTF(bytes.NewReader(file))
		if err != nil {
			panic("text: a built-in font is damaged: " + err.Error())
		}
		fonts[weight] = face.Font
	}
	return fonts
})

// A Typesetter belongs to one goroutine. The zero value is ready for use.
type Typesetter struct {
	faces     [3]*font.Face
	system    *fontscan.FontMap // nil until a letter is missing from the built-in fonts
	shaper    shaping.HarfbuzzShaper
	segmenter shaping.Segmenter
	runs      map[runKey]Run
	outlines  map[glyphID]font.GlyphOutline
}

type runKey struct {
	text   string
	weight Weight
}

type glyphID struct {
	face *font.Face
	id   font.GID
}

// Text is shaped at this size and then scaled, since the shaper rounds sizes to whole pixels.
const shapingSize = 256

// The caches are emptied when they reach this many entries.
const cacheLimit = 2048

// A glyph is a shape, and where it stands in its run.
type glyph struct {
	glyphID
	at      paint.Point // from the left end of the baseline
	advance float64
}

// A Run is one line of shaped text.
type Run struct {
	glyphs []glyph // at shapingSize
	width  float64
	size   float64
}

// Width is the run's length in pixels.
func (r Run) Width() float64 { return r.width * r.size / shapingSize }

type faceChooser struct {
	*Typesetter
	weight Weight
}

// ResolveFace prefers the built-in font, and looks among the system's for what that lacks.
func (c faceChooser) ResolveFace(r rune) *font.Face {
	own := c.faces[c.weight]
	if _, found := own.NominalGlyph(r); found {
		return own
	}
	if c.system == nil {
		c.system = fontscan.NewFontMap(log.New(io.Discard, "", 0))
		_ = c.system.UseSystemFonts("") // without them, the letter is drawn as a box
		c.system.SetQuery(fontscan.Query{Families: []string{fontscan.SansSerif}})
	}
	if face := c.system.ResolveFace(r); face != nil {
		return face
	}
	return own
}

// Shape lays out one line of text.
func (t *Typesetter) Shape(text string, f Font) Run {
	if t.runs == nil || len(t.runs) >= cacheLimit {
		t.runs, t.outlines = map[runKey]Run{}, map[glyphID]font.GlyphOutline{}
		for weight, parsed := range builtIn() {
			t.faces[weight] = font.NewFace(parsed)
		}
	}
	key := runKey{text, f.Weight}
	run, known := t.runs[key]
	if !known && text != "" { // for which the shaper would have no face
		run = t.shape([]rune(text), f.Weight)
		t.runs[key] = run
	}
	run.size = f.Size
	return run
}

func (t *Typesetter) shape(text []rune, weight Weight) Run {
	whole := shaping.Input{Text: text, RunEnd: len(text), Direction: di.DirectionLTR, Size: fixed.I(shapingSize)}
	pieces := t.segmenter.Split(whole, faceChooser{t, weight})
	// Neighbouring pieces of right-to-left text appear in reverse order.
	for start := 0; start < len(pieces); start++ {
		end := start
		for end < len(pieces) && pieces[end].Direction == di.DirectionRTL {
			end++
		}
		slices.Reverse(pieces[start:end])
		start = end
	}
	var run Run
	pixels := func(n fixed.Int26_6) float64 { return float64(n) / 64 }
	for _, piece := range pieces {
		for _, g := range t.shaper.Shape(piece).Glyphs {
			at := paint.Point{X: run.width + pixels(g.XOffset), Y: -pixels(g.YOffset)}
			run.glyphs = append(run.glyphs, glyph{glyphID{piece.Face, g.GlyphID}, at, pixels(g.Advance)})
			run.width += pixels(g.Advance)
		}
	}
	return run
}

// Wrap breaks a long name into up to three lines of about equal length.
func Wrap(name string) []string {
	const comfortable = 17
	letters := utf8.RuneCountInString(name)
	count := min((letters+comfortable-1)/comfortable, 3)
	var lines []string
	for word := range strings.FieldsSeq(name) {
		last := len(lines) - 1
		if last < 0 || len(lines) < count && utf8.RuneCountInString(lines[last])+utf8.RuneCountInString(word)/2 >= letters/count {
			lines = append(lines, word)
		} else {
			lines[last] += " " + word
		}
	}
	return lines
}
