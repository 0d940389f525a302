using OxyPlot;

namespace TurboCoupling.Cli;

/// <summary>Estimates the size of text in Helvetica, so a figure needs no fonts and is the same anywhere.</summary>
internal sealed class TextMeasurer() : PdfRenderContext(1, 1, OxyColors.White)
{
    public static double Width(string text, double fontSize) => fontSize * text.Sum(letter => letter switch
    {
        ' ' or ',' or '.' or '/' or ':' or 'f' or 'i' or 'j' or 'l' or 't' or 'I' => 0.28,
        '(' or ')' or '-' or 'r' => 0.34,
        'm' or 'M' or 'W' => 0.9,
        >= 'A' and <= 'Z' or 'w' => 0.7,
        >= '\u2E80' => 1,
        _ => 0.57,
    });

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new(Width(text ?? "", fontSize) * (fontWeight > FontWeights.Normal ? 1.08 : 1), 1.15 * fontSize);
}
