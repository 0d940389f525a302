using OxyPlot;

namespace TurboCoupling.Cli;

/// <summary>
/// Estimates the size of text, so a figure needs no fonts and is the same anywhere. The widths allow for DejaVu Sans,
/// the widest font that commonly stands in for Helvetica.
/// </summary>
internal sealed class TextMeasurer() : PdfRenderContext(1, 1, OxyColors.White)
{
    // The factor for bold text is an allowance: the letters of DejaVu Sans Bold are on average 1.13 times as wide.
    public static double Width(string text, double fontSize, double fontWeight = FontWeights.Normal) =>
        fontSize * text.Sum(Width) * (fontWeight > FontWeights.Normal ? 1.16 : 1);

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new(Width(text ?? "", fontSize, fontWeight), 1.15 * fontSize);

    // In em. Each width is the largest advance of its group in the hmtx table of DejaVuSans.ttf, rounded up. The last,
    // for all other characters, is a generous guess.
    private static double Width(char letter) => letter switch
    {
        ' ' or ',' or '.' or '/' or ':' or 'i' or 'j' or 'l' or 'I' => 0.34,
        '(' or ')' or '-' or 'f' or 'r' or 't' => 0.42,
        'm' or 'M' or 'W' or '%' or '@' => 1,
        (>= 'a' and <= 'z' and not 'w') or (>= '0' and <= '9') or 'ε' or 'λ' or 'ρ' => 0.64,
        >= 'A' and <= 'Z' => 0.79,
        < '\u0080' => 0.84,
        _ => 1.1,
    };
}
