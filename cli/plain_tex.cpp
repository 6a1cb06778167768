#include <algorithm>
#include <map>

#include <brokerage/cli/plain_tex.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage::cli {
namespace {

using Spellings = std::map<std::string_view, std::string_view>;

// clang-format off
const Spellings symbols = {
    {"alpha", "α"}, {"beta", "β"}, {"delta", "δ"}, {"varepsilon", "ε"}, {"eta", "η"}, {"theta", "θ"}, {"kappa", "κ"},
    {"mu", "μ"}, {"nu", "ν"}, {"pi", "π"}, {"rho", "ρ"}, {"sigma", "σ"}, {"tau", "τ"}, {"Delta", "Δ"}, {"Theta", "Θ"},
    {"Psi", "Ψ"}, {"ell", "ℓ"}, {"partial", "∂"}, {"infty", "∞"}, {"ldots", "…"}, {"dots", "…"}, {"cdot", "·"},
    {"pm", "±"}, {"%", "%"},
    {"le", " ≤ "}, {"ge", " ≥ "}, {"approx", " ≈ "}, {"sim", " ~ "}, {"in", " ∈ "}, {"cup", " ∪ "}, {"mid", " | "},
    {"perp", " ⊥ "}, {"to", " → "}, {"implies", " ⇒ "}, {"iff", " ⇔ "}, {"lfloor", "⌊"}, {"rfloor", "⌋"},
    {"lceil", "⌈"}, {"rceil", "⌉"}, {"psi", "ψ"}, {"bmod", " mod "},
    {"lambda", "λ"}, {"varphi", "φ"}, {"Gamma", "Γ"}, {"lvert", "|"}, {"rvert", "|"},
    {"star", "⋆"}, {"circ", "∘"}, {"spadesuit", "♠"}, {"clubsuit", "♣"}, {"heartsuit", "♥"}, {"diamondsuit", "♦"},
    {"{", "{"}, {"}", "}"}, {"#", "#"}, {"|", "‖"}, {",", " "}, {";", " "}, {" ", " "}, {"quad", " "}, {"qquad", " "},
    {"left", ""}, {"right", ""}, {"big", ""}, {"Big", ""}};
const Spellings operators = {
    {"sum", "Σ"}, {"int", "∫"}, {"ln", "ln"}, {"log", "log"}, {"cos", "cos"}, {"min", "min"}, {"max", "max"},
    {"sup", "sup"}, {"limsup", "limsup"}};
const Spellings accents = {{"hat", "\u0302"}, {"tilde", "\u0303"}, {"bar", "\u0304"}};
const Spellings calligraphic = {{"D", "𝒟"}, {"E", "ℰ"}, {"H", "ℋ"}};
const Spellings raised = {{"2", "²"}, {"3", "³"}, {"⋆", "⋆"}, {"#", "#"}};
const Spellings lowered = {{"0", "₀"}, {"1", "₁"}, {"2", "₂"}};
// clang-format on

bool continues_character(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U; }

bool is_latin(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

/// In brackets, unless it is one character, its square, one number, or in plain brackets already.
std::string grouped(const std::string& text) {
  const auto characters = std::count_if(text.begin(), text.end(), [](char c) { return !continues_character(c); });
  const bool single =
      characters == (text.ends_with("²") ? 2 : 1) || text.find_first_not_of("0123456789") == std::string::npos;
  const bool bracketed = text.find_first_of("([") == 0 && text.find_first_of(")]") == text.size() - 1;
  return single || bracketed ? text : "(" + text + ")";
}

class TexReader {
 public:
  explicit TexReader(std::string_view tex) : rest_(tex) {}

  /// Up to the closing brace, or the end.
  std::string sequence() {
    std::string text;
    while (!rest_.empty() && rest_.front() != '}') text += atom();
    take(1);
    return text;
  }

 private:
  std::string_view take(std::size_t size) {
    const auto taken = rest_.substr(0, size);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  std::string argument() {
    while (rest_.starts_with(' ')) take(1);
    return std::string(trim(atom()));
  }

  std::string script(const Spellings& small, const char* mark) {
    const std::string text = argument();
    if (small.contains(text)) return std::string(small.at(text));
    const std::string group = grouped(text);
    return mark + group + (group == text && !rest_.empty() && is_latin(rest_.front()) ? " " : "");
  }

  std::string atom() {
    const std::string_view first = take(1);
    if (first == "{") return sequence();
    if (first == "\\") return command();
    if (first == "^") return script(raised, "^");
    if (first == "_") return script(lowered, "_");
    if ((first == "=" && rest_.starts_with(':')) || (first == ":" && rest_.starts_with('=')))
      return " " + std::string(first) + std::string(take(1)) + " ";
    if (first == "=" || first == "<" || first == ">") return " " + std::string(first) + " ";
    return first == " " ? "" : std::string(first);
  }

  /// A fraction gets blanks where it would run into a factor.
  std::string quotient() {
    const std::string top = argument();
    const std::string bottom = argument();
    return "\n" + grouped(top) + "/" + grouped(bottom) + "\n";
  }

  std::string command() {
    const auto name =
        take(std::max<std::size_t>(1, std::find_if_not(rest_.begin(), rest_.end(), is_latin) - rest_.begin()));
    if (symbols.contains(name)) return std::string(symbols.at(name));
    if (accents.contains(name)) return argument() + std::string(accents.at(name));
    if (operators.contains(name)) {
      std::string text = "\n" + std::string(operators.at(name));
      while (rest_.starts_with('_') || rest_.starts_with('^')) text += atom();
      return text + (rest_.starts_with('(') ? "" : " ");
    }
    if (name == "frac" || name == "tfrac") return quotient();
    if (name == "sqrt") return "√" + grouped(argument());
    if (name == "text") {
      const auto words = take(rest_.find('}')).substr(1);
      take(1);
      return std::string(words);
    }
    if (name == "binom" || name == "overset") {
      const std::string first = argument();
      const std::string second = argument();
      return name == "binom" ? "C(" + first + ", " + second + ")" : " " + second + " [" + first + "] ";
    }
    if (name == "underbrace") return "[" + argument() + "]";
    if (name == "operatorname") return "\n" + argument() + "\n";
    if (name == "mathcal") {
      const std::string letter = argument();
      return calligraphic.contains(letter) ? std::string(calligraphic.at(letter)) : letter;
    }
    if (name == "mathbb" || name == "mathrm") return argument();
    return "\\" + std::string(name);
  }

  std::string_view rest_;
};

}  // namespace

// A line break stands for a blank that is needed only between two factors.
std::string plain_formula(std::string_view tex) {
  const std::string text = TexReader(tex).sequence();
  const auto is_among = [](char letter, std::string_view set) { return set.find(letter) != std::string_view::npos; };
  std::string plain;
  bool has_break = false;
  for (const char letter : text) {
    if (letter == '\n') {
      has_break = true;
      continue;
    }
    const char last = plain.empty() ? ' ' : plain.back();
    if (has_break && !is_among(last, "-+([{| ") && !is_among(letter, "-+)]},;| ")) plain += ' ';
    if (letter != ' ' || last != ' ') plain += letter;
    has_break = false;
  }
  return std::string(trim(plain));
}

std::string plain_prose(std::string_view text) {
  std::string plain;
  for (bool formula = false; !text.empty(); formula = !formula) {
    const auto part = text.substr(0, text.find('$'));
    plain += formula ? plain_formula(part) : std::string(part);
    text.remove_prefix(std::min(part.size() + 1, text.size()));
  }
  return plain;
}

}  // namespace brokerage::cli
