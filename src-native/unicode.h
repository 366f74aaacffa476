#pragma once

#include <optional>
#include <string>
#include <string_view>

// Takes one code point off the front. A byte that is not UTF-8 counts as one U+FFFD.
char32_t TakeCodePoint(std::string_view& utf8);

std::wstring ToWide(std::string_view utf8);
std::u16string ToUtf16(std::string_view utf8);
std::u16string ToUtf16(std::wstring_view wide);
bool IsAscii(std::string_view bytes);

// JavaScript string indexes, to and from each library's own unit.
size_t Utf16Length(std::string_view utf8);
size_t Utf16Length(std::wstring_view wide);
size_t OffsetOfIndex(std::string_view utf8, size_t index);
size_t OffsetOfIndex(std::wstring_view wide, size_t index);

// Node speaks UTF-8 whatever the environment says, so the libraries must as well.
void UseUtf8Locale();

// GNU readline sets the locale from the environment at the start of every line, and 8.2 can
// crash on one that is not installed. While one of these exists the environment names UTF-8.
class Utf8Environment {
 public:
  Utf8Environment();
  Utf8Environment(const Utf8Environment&) = delete;
  ~Utf8Environment();

 private:
  bool changed_ = false;
  std::optional<std::string> before_;
};
