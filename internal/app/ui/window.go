// Package ui is the window: its panels, menus and dialogs. Each panel shows the planner's state, and hands actions to it.
package ui

import (
	"cmp"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/routescope/routescope/internal/app/home"
	"github.com/routescope/routescope/internal/app/mapview"
	"github.com/routescope/routescope/internal/app/planner"
	"github.com/routescope/routescope/internal/data/geo"
	"github.com/routescope/routescope/internal/data/region"
	"github.com/routescope/routescope/internal/engine"
	"github.com/routescope/routescope/internal/render/overlay"
	"github.com/routescope/routescope/internal/render/style"
)

const panelWidth = 352

// problems are what can be planned, in order.
var problems = []engine.Problem{engine.Road, engine.Transit, engine.Multimodal}

// A Window is the application's main window.
type Window struct {
	fyne.Window
	app     fyne.App
	home    home.Home
	post    func(func())
	planner *planner.Planner

	mapView, twin *mapview.Map // the twin is for a second search, side by side
	maps, stage   *fyne.Container
	pages         *tabs
	lab           *labPanel
	replay        *replayBar
	sheet         *sheet
	sidebar       *fyne.Container
	ends          *endsPanel
	suggestions   *suggestions
	reach         *reachPanel
	problems      *choice
	road          *roadPanel
	transit       *transitPanel
	chart         *chartCard
	result        *resultPanel
	search        *searchPanel
	status        *statusBar
	menus         *menus
	imports       *importDialog   // nil unless it is open
	dialogs       []dialog.Dialog // those that are open, the topmost last
	popUp         *widget.PopUp

	tidying *time.Timer
	theme   appTheme
	folder  string   // in which a file was last saved or read
	waiting []string // files to take once a region is open
	framed  string   // the lab's techniques when the map was last fitted to them
	region  *region.Region
	// framePending is set by typing a place, which may lie anywhere, until the map has been moved to it.
	framePending bool
}

// New builds the window and starts to open a region: the named one, else the last one.
// Workers reach the window's thread through post, which outside of tests is by way of fyne.Do.
func New(app fyne.App, folders home.Home, regionName string, post func(func())) *Window {
	w := &Window{app: app, home: folders, post: post}
	w.planner = planner.New(folders, w)
	w.applyAppearance()
	w.Window = app.NewWindow("Routescope")
	w.mapView, w.twin = w.newMap(), w.newMap()
	w.pages = newTabs([]string{"Plan", "Reach", "Search lab"}, func(i int) { w.planner.SetPage(planner.Page(i)) })
	w.lab, w.replay, w.sheet = newLabPanel(w), newReplayBar(w), newSheet(w)
	w.problems = newChoice([]string{"Road", "Transit", "Multimodal"}, nil, func(i int) { w.planner.SetProblem(problems[i]) })
	w.suggestions, w.reach = newSuggestions(w), newReachPanel(w)
	w.ends, w.road, w.transit, w.result, w.chart = newEndsPanel(w), newRoadPanel(w), newTransitPanel(w), newResultPanel(w), newChartCard(w)
	w.search, w.status, w.menus = newSearchPanel(w.planner, w.mapView), newStatusBar(w), newMenus(w)

	top := column(0, w.pages.content, padded(10, 12, column(8, w.ends.content, w.problems.Container, w.road.content, w.transit.content)), widget.NewSeparator())
	bottom := column(0, widget.NewSeparator(), w.search.content, w.lab.bottom)
	w.sidebar = container.New(sidebarLayout{}, top, container.NewStack(w.result.content, w.reach.content, w.lab.middle), bottom, w.suggestions)
	w.maps = container.NewStack(container.New(panesLayout{}, w.mapView, w.twin), w.mapWidgets())
	w.stage = container.New(stageLayout{}, container.NewStack(w.maps, w.sheet.content), w.replay.content)
	w.SetContent(container.New(windowLayout{}, w.sidebar, widget.NewSeparator(), w.stage, w.status.content))
	w.SetPadded(false)
	w.SetMaster()
	size := cmp.Or(w.planner.Settings.Size, [2]float32{1240, 780})
	w.Resize(fyne.NewSize(size[0], size[1]))
	w.SetOnDropped(w.dropped)
	w.Canvas().SetOnTypedKey(w.typedKey)
	w.Canvas().SetOnTypedRune(w.mapView.TypedRune)
	app.Settings().AddListener(func(fyne.Settings) { w.showTrip() })
	w.planner.Start(regionName)
	w.Changed()
	return w
}

// Finish stops the window's work and saves its settings. It is for when the window has closed.
func (w *Window) Finish() error {
	var view home.Camera
	if !w.mapView.IsFitted() {
		view = home.Camera{At: w.centre(), Zoom: w.mapView.View().Zoom}
	}
	return w.planner.Close(view, [2]float32{w.Canvas().Size().Width, w.Canvas().Size().Height})
}

// TakeOnceOpen takes some files as if they were dropped, as soon as the first region is open.
func (w *Window) TakeOnceOpen(files []string) { w.waiting = files }

// Post implements planner.Host.
func (w *Window) Post(do func()) { w.post(do) }

// Changed implements planner.Host.
func (w *Window) Changed() {
	state := &w.planner.State
	if state.Region != w.region {
		if w.region != nil && w.imports == nil {
			w.closeOverlays() // they are about the region before
		}
		w.region = state.Region
		w.SetTitle(state.Region.Name + " – Routescope")
		for _, m := range []*mapview.Map{w.mapView, w.twin} {
			m.SetBasemap(state.Basemap, state.Region.Core, state.Region.Bounds, state.Region.Attribution)
		}
		if view := state.Settings.View; view.Zoom > 0 {
			w.mapView.LookAt(view.At, view.Zoom)
		} else {
			w.framePending = state.Ends[planner.A] != nil
		}
		if files := w.waiting; len(files) > 0 {
			w.waiting = nil
			w.post(func() { w.take(files) })
		}
	}
	w.applyAppearance()
	w.showStage(state)
	w.showTrip()
	w.chart.show(state) // first, so that framing can keep clear of it
	w.frameTyped()
	w.frameLab(state)
	w.frameReach()
	w.pages.light(int(state.Page))
	w.lab.show(w.planner)
	w.ends.show(state)
	w.problems.light(slices.Index(problems, state.Settings.Problem))
	setEnabled(w.problems.buttons[len(problems)-1], state.Page != planner.ReachPage)
	w.road.show(state)
	w.reach.show(w.planner)
	w.transit.show(state)
	w.result.show(w.planner)
	w.search.show(state)
	w.status.show(w.planner)
	w.menus.show(w.planner)
	w.arrange()
	w.tidySoon()
}

// arrange lays the sidebar out again, after a part of it has appeared or gone.
func (w *Window) arrange() {
	w.sidebar.Layout.Layout(w.sidebar.Objects, w.sidebar.Size())
}

func (w *Window) applyAppearance() {
	if wanted := w.planner.Settings.Appearance; w.theme.Theme == nil || wanted != w.theme.appearance {
		w.theme = appTheme{theme.DefaultTheme(), wanted}
		w.app.Settings().SetTheme(w.theme)
	}
}

func (w *Window) showTrip() {
	panes := append(w.planner.Panes(), overlay.Trip{})
	w.mapView.SetTrip(panes[0], w.shade())
	w.twin.SetTrip(panes[1], w.shade())
	if w.twin.View().Zoom != w.mapView.View().Zoom {
		w.mapView.Lead()
	}
}

// showStage shows one map, two, or the lab's sheet.
func (w *Window) showStage(state *planner.State) {
	isLab, isPaired := state.Page == planner.LabPage, len(state.Panes()) > 1
	isSheet := isLab && state.Lab.View != planner.ReplayView
	if isSheet {
		w.sheet.show(w.planner)
	} else if isLab {
		w.replay.show(state)
	}
	if w.twin.Visible() == isPaired && w.sheet.content.Visible() == isSheet && w.replay.content.Visible() == (isLab && !isSheet) {
		return
	}
	if w.mapView.Twin, w.twin.Twin = nil, nil; isPaired {
		w.mapView.Twin, w.twin.Twin = w.twin, w.mapView
		w.mapView.Lead()
	}
	setVisible(w.twin, isPaired)
	setVisible(w.maps, !isSheet)
	setVisible(w.sheet.content, isSheet)
	setVisible(w.replay.content, isLab && !isSheet)
	w.stage.Refresh()
}

func (w *Window) shade() style.Theme {
	shade, _ := w.theme.shade(w.app.Settings().ThemeVariant())
	return shade
}

func (w *Window) newMap() *mapview.Map {
	m, p := mapview.New(w.post), w.planner
	m.OnClick, m.OnUndoClick, m.OnDragEnd = p.Click, p.UndoClick, p.EndGesture
	m.OnDragMarker = func(marker int, to geo.Point) { p.Drag(planner.Marker(marker), to) }
	m.OnPull = func(leg int, at geo.Point) (int, bool) {
		if !p.TakesVia() || p.Page != planner.PlanPage {
			return 0, false
		}
		return int(p.PullVia(leg, at)), true
	}
	m.OnStop, m.OnJourney, m.OnRune, m.OnMenu = w.showBoard, w.choose, w.typedRune, w.showMapMenu
	m.OnFault = w.Failed
	m.OnEscape = func() { p.ChooseStep(planner.NoStep) }
	return m
}

// choose picks a journey, for a click on the map or the chart.
func (w *Window) choose(index int) {
	if j := w.planner.Journey(); j != nil && j.IsTimed() {
		w.result.journeys.choose(index)
	} else {
		w.planner.Choose(index)
	}
}

// centre is the point in the middle of the map.
func (w *Window) centre() geo.Point { return w.mapView.View().Centre.Point() }

// mapWidgets is what floats over the map: the buttons at the top right, and the chart below them.
func (w *Window) mapWidgets() fyne.CanvasObject {
	zoom := card(column(0,
		quietButton("", zoomInIcon, func() { w.mapView.Zoom(1) }),
		widget.NewSeparator(),
		quietButton("", zoomOutIcon, func() { w.mapView.Zoom(-1) })))
	buttons := column(8, zoom, card(quietButton("", fitIcon, w.mapView.ShowTrip)))
	w.mapView.Covers, w.mapView.Corner = []fyne.CanvasObject{buttons, w.chart.content}, w.chart.content
	w.twin.Covers = []fyne.CanvasObject{buttons}
	right := func(object fyne.CanvasObject) fyne.CanvasObject { return container.NewHBox(layout.NewSpacer(), object) }
	const aboveCredit = 28
	w.chart.parent = container.NewBorder(right(buttons), right(w.chart.content), nil, nil)
	return container.New(layout.NewCustomPaddedLayout(12, aboveCredit, 12, 12), w.chart.parent)
}
