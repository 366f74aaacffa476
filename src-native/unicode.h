#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <variant>

// Removes and returns the first code point. A byte that is not UTF-8 counts as one U+FFFD.
char32_t TakeCodePoint(std::string_view& utf8);

// This is text for JavaScript. ASCII becomes a one-byte string, which is smaller and faster.
using JsText = std::variant<std::string, std::u16string>;
JsText ToJs(std::string_view utf8);
JsText ToJs(std::wstring_view wide);

std::wstring ToWide(std::string_view utf8);
bool IsAscii(std::string_view bytes);

// These functions convert JavaScript string indexes to and from each library's own unit.
size_t Utf16Length(std::string_view utf8);
size_t Utf16Length(std::wstring_view wide);
size_t OffsetOfIndex(std::string_view utf8, size_t index);
size_t OffsetOfIndex(std::wstring_view wide, size_t index);
