package sweep

import (
	"image/color"
	"io"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// palette is Okabe and Ito's, which readers with any colour vision can tell apart.
var palette = []color.RGBA{
	{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255},
	{230, 159, 0, 255}, {86, 180, 233, 255}, {0, 0, 0, 255},
}

const (
	chartWidth  = 16 * vg.Centimeter
	chartHeight = 9 * vg.Centimeter
	margin      = 3 * vg.Millimeter
	// Up to so many values of x get a tick each.
	mostTicks = 20
	// Text is measured in Liberation Sans. A viewer without it may draw so much wider.
	fontSlack = 1.3
)

// draw writes the chart as SVG, with the legend beside it where it hides no line.
func (c *chart) draw(w io.Writer) error {
	plot.DefaultFont = font.Font{Typeface: "Liberation", Variant: "Sans"}
	p, legend := plot.New(), plot.NewLegend()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = c.title, c.x, c.y
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = nil, color.Gray{Y: 225}
	p.Add(grid)
	legend.Top, legend.Left, legend.YOffs, legend.TextStyle.Font.Size = true, true, -2*margin, 10
	legend.Padding = 2
	var ticks plot.ConstantTicks
	for i, s := range c.series {
		var xys plotter.XYs
		for _, median := range s.medians() {
			xys = append(xys, plotter.XY{X: median.x, Y: median.y})
			if tick := (plot.Tick{Value: median.x, Label: strconv.FormatFloat(median.x, 'f', -1, 64)}); !slices.Contains(ticks, tick) {
				ticks = append(ticks, tick)
			}
		}
		line, dots, err := plotter.NewLinePoints(xys)
		if err != nil {
			return err
		}
		line.Color, line.Width, line.Dashes = palette[i%len(palette)], 1.5, plotutil.Dashes(i/len(palette))
		dots.Color, dots.Shape = line.Color, draw.CircleGlyph{}
		p.Add(line, dots)
		if s.name != "" {
			legend.Add(s.name, line, dots)
		}
	}
	p.X.Tick.Marker, p.Y.Tick.Marker = plot.TickerFunc(roundTicks), plot.TickerFunc(roundTicks)
	if len(ticks) <= mostTicks {
		p.X.Tick.Marker = ticks
	}
	if c.fromZero {
		p.Y.Min = 0
	}

	key := legend.Rectangle(draw.New(vgsvg.New(chartWidth, chartHeight))).Size()
	key.X *= fontSlack
	image := vgsvg.New(chartWidth+key.X+2*margin, max(chartHeight, key.Y+4*margin))
	canvas := draw.New(image)
	canvas.SetColor(color.White)
	canvas.Fill(canvas.Path())
	p.Draw(draw.Crop(canvas, margin, -key.X-2*margin, margin, -margin))
	legend.Draw(draw.Crop(canvas, chartWidth+margin, 0, 0, -margin))
	_, err := image.WriteTo(w)
	return err
}

// roundTicks labels the multiples of 1, 2 or 5 times a power of ten, three to nine of them.
func roundTicks(low, high float64) (ticks []plot.Tick) {
	rough := (high - low) / 8
	power := math.Floor(math.Log10(rough))
	step := math.Pow(10, power)
	switch ratio := rough / step; {
	case ratio > 5:
		step, power = 10*step, power+1
	case ratio > 2:
		step *= 5
	case ratio > 1:
		step *= 2
	}
	for i := range 9 {
		if value := (math.Ceil(low/step) + float64(i)) * step; value <= high {
			ticks = append(ticks, plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'f', max(0, -int(power)), 64)})
		}
	}
	return ticks
}
