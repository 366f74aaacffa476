#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <variant>

// Takes one code point off the front. A byte that is not UTF-8 counts as one U+FFFD.
char32_t TakeCodePoint(std::string_view& utf8);

// For JavaScript. ASCII makes a one-byte string, which is half the size and faster in everything.
using JsText = std::variant<std::string, std::u16string>;
JsText ToJs(std::string_view utf8);
JsText ToJs(std::wstring_view wide);

std::wstring ToWide(std::string_view utf8);
bool IsAscii(std::string_view bytes);

// JavaScript string indexes, to and from each library's own unit.
size_t Utf16Length(std::string_view utf8);
size_t Utf16Length(std::wstring_view wide);
size_t OffsetOfIndex(std::string_view utf8, size_t index);
size_t OffsetOfIndex(std::wstring_view wide, size_t index);
