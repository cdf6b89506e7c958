//go:build cgo && !ci

package app

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"sync"
	"time"

	"fyne.io/fyne/v2"
	fyneapp "fyne.io/fyne/v2/app"
	"fyne.io/fyne/v2/theme"
	"github.com/go-gl/glfw/v3.4/glfw"

	"github.com/routescope/routescope/internal/app/home"
	"github.com/routescope/routescope/internal/app/ui"
	"github.com/routescope/routescope/internal/assets"
)

func openWindow(ctx context.Context, about details, folders home.Home, region string, files []string) error {
	// Without a display, Fyne would panic.
	if runtime.GOOS != "windows" && runtime.GOOS != "darwin" && os.Getenv("DISPLAY") == "" && os.Getenv("WAYLAND_DISPLAY") == "" {
		return errors.New("there is no display to open the window on; see `routescope --help` for the commands that need none")
	}
	fyneapp.SetMetadata(fyne.AppMetadata{
		ID: about.ID, Name: about.Name, Version: about.Version, Build: about.Build,
		Icon: fyne.NewStaticResource("icon.png", assets.Icon), Migrations: map[string]bool{"fyneDo": true},
	})
	if folder, err := os.UserCacheDir(); err == nil {
		_ = os.MkdirAll(folder, 0o755) // Fyne complains if a new user has none yet
	}
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(10) // most of the heap is pictures and indexes, which cost the collector nothing to pass
	}
	dropEmojiFont()
	application, sleeper := fyneapp.New(), new(dozer)
	window := ui.New(application, folders, region, sleeper.post)
	window.TakeOnceOpen(files)
	application.Lifecycle().SetOnStarted(func() {
		fitToScreen(window)
		sleeper.start(window)
	})
	finish := sync.OnceValue(window.Finish)
	window.SetOnClosed(func() {
		sleeper.stop()
		exitSoon(finish)
	})
	defer context.AfterFunc(ctx, func() {
		exitSoon(finish)
		sleeper.post(application.Quit)
	})()
	window.ShowAndRun()
	return finish()
}

// dropEmojiFont leaves emoji to the system's fonts, as the map does. Fyne would hold 4 MB of its own for each style of text.
func dropEmojiFont() {
	if font, isBuiltIn := theme.DefaultEmojiFont().(*fyne.StaticResource); isBuiltIn {
		font.StaticContent = theme.DefaultSymbolFont().Content()
	}
}

// fitToScreen shrinks a window that is too large. Fyne does not tell the size of the screen, so this asks the library below it.
func fitToScreen(window fyne.Window) {
	const titleBar = 40
	monitor := glfw.GetPrimaryMonitor()
	if monitor == nil {
		return
	}
	_, _, width, height := monitor.GetWorkarea()
	size, scale := window.Canvas().Size(), window.Canvas().Scale()
	if room := fyne.NewSize(float32(width)/scale, float32(height)/scale); height > 0 && size.Min(room) != size {
		window.Resize(size.Min(room.SubtractWidthHeight(0, titleBar)))
		window.CenterOnScreen()
	}
}

// exitSoon ends the program if Fyne has not let it end. Fyne 2.8 now and then waits for ever
// on its last lifecycle event, which it hands to the main loop just as that stops.
func exitSoon(finish func() error) {
	time.AfterFunc(2*time.Second, func() {
		if err := finish(); err != nil {
			fmt.Fprintln(os.Stderr, "routescope:", err)
			os.Exit(1)
		}
		os.Exit(0)
	})
}
