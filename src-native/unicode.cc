#include "unicode.h"

namespace {

constexpr char32_t kReplacement = 0xFFFD;

size_t Utf16Units(char32_t code) { return code > 0xFFFF ? 2 : 1; }

void AppendUtf16(std::u16string& text, char32_t code) {
  if (code <= 0xFFFF) return text.push_back(static_cast<char16_t>(code));
  text.push_back(static_cast<char16_t>(0xD7C0 + (code >> 10)));
  text.push_back(static_cast<char16_t>(0xDC00 + (code & 0x3FF)));
}

}  // namespace

char32_t TakeCodePoint(std::string_view& utf8) {
  const auto lead = static_cast<unsigned char>(utf8.front());
  utf8.remove_prefix(1);
  if (lead < 0x80) return lead;
  const size_t following = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
  if (lead < 0xC2 || lead > 0xF4 || utf8.size() < following) return kReplacement;
  char32_t code = lead & (0x3F >> following);
  for (size_t i = 0; i < following; i++) {
    if ((utf8[i] & 0xC0) != 0x80) return kReplacement;
    code = code << 6 | (utf8[i] & 0x3F);
  }
  constexpr char32_t kSmallest[] = {0, 0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  if (code < kSmallest[following] || code > 0x10FFFF || surrogate) return kReplacement;
  utf8.remove_prefix(following);
  return code;
}

std::wstring ToWide(std::string_view utf8) {
  if (IsAscii(utf8)) return {utf8.begin(), utf8.end()};
  std::wstring wide;
  wide.reserve(utf8.size());
  while (!utf8.empty()) wide.push_back(static_cast<wchar_t>(TakeCodePoint(utf8)));
  return wide;
}

JsText ToJs(std::string_view utf8) {
  if (IsAscii(utf8)) return std::string(utf8);
  std::u16string text;
  text.reserve(utf8.size());
  while (!utf8.empty()) AppendUtf16(text, TakeCodePoint(utf8));
  return text;
}

JsText ToJs(std::wstring_view wide) {
  char32_t all = 0;
  for (wchar_t code : wide) all |= code;
  if (all < 0x80) return std::string(wide.begin(), wide.end());
  std::u16string text;
  text.reserve(wide.size());
  for (wchar_t code : wide) AppendUtf16(text, code);
  return text;
}

bool IsAscii(std::string_view bytes) {
  unsigned char all = 0;
  for (char byte : bytes) all |= byte;
  return all < 0x80;
}

size_t Utf16Length(std::string_view utf8) {
  if (IsAscii(utf8)) return utf8.size();
  size_t length = 0;
  while (!utf8.empty()) length += Utf16Units(TakeCodePoint(utf8));
  return length;
}

size_t Utf16Length(std::wstring_view wide) {
  size_t length = 0;
  for (wchar_t code : wide) length += Utf16Units(code);
  return length;
}

size_t OffsetOfIndex(std::string_view utf8, size_t index) {
  if (index >= utf8.size()) return utf8.size();
  std::string_view rest = utf8;
  for (size_t passed = 0; passed < index && !rest.empty();) {
    passed += Utf16Units(TakeCodePoint(rest));
  }
  return utf8.size() - rest.size();
}

size_t OffsetOfIndex(std::wstring_view wide, size_t index) {
  size_t offset = 0;
  for (size_t passed = 0; passed < index && offset < wide.size();) {
    passed += Utf16Units(wide[offset++]);
  }
  return offset;
}
