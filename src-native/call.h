#pragma once

#include <napi.h>

#include <algorithm>
#include <climits>
#include <string>

#include "errors.h"
#include "unicode.h"

// Wraps one call from JavaScript. It checks the arguments and converts the results.
class Call {
 public:
  explicit Call(const Napi::CallbackInfo& info) : info_(info) {}

  Napi::Env env() const { return info_.Env(); }

  std::string Bytes(size_t index) const {
    Expect(info_[index].IsString(), index, "a string");
    return info_[index].As<Napi::String>().Utf8Value();
  }

  std::optional<std::string> OptionalText(size_t index) const {
    return info_[index].IsUndefined() ? std::nullopt : std::optional(Text(index));
  }

  std::string Text(size_t index) const {
    std::string text = Bytes(index);
    if (text.find('\0') != text.npos) Refuse("ERR_INVALID_ARG_VALUE", index, "free of NULs");
    return text;
  }

  int Integer(size_t index, int least = 0, int most = INT_MAX) const {
    Expect(info_[index].IsNumber(), index, "a number");
    const double number = info_[index].As<Napi::Number>().DoubleValue();
    if (!(number >= least && number <= most)) Refuse("ERR_INVALID_ARG_VALUE", index, "in range");
    return static_cast<int>(number);
  }

  std::string_view Buffer(size_t index) const {
    Expect(info_[index].IsBuffer(), index, "a Buffer");
    const auto buffer = info_[index].As<Napi::Buffer<char>>();
    return {buffer.Data(), buffer.Length()};
  }

  bool Boolean(size_t index) const {
    Expect(info_[index].IsBoolean(), index, "a boolean");
    return info_[index].As<Napi::Boolean>();
  }

  size_t count() const { return info_.Length(); }

  template <typename T>
  Napi::Value Value(const T& value) const {
    return Napi::Value::From(env(), value);
  }

  Napi::Value Value(const JsText& text) const {
    if (auto* wide = std::get_if<std::u16string>(&text)) return Napi::String::New(env(), *wide);
    const std::string& narrow = std::get<std::string>(text);
    napi_value value;
    if (napi_create_string_latin1(env(), narrow.data(), narrow.size(), &value) != napi_ok) {
      throw Napi::Error::New(env());
    }
    return {env(), value};
  }

  template <typename T>
  Napi::Value Value(const std::optional<T>& value) const {
    return value ? Value(*value) : env().Undefined();
  }

 private:
  [[noreturn]] static void Refuse(const char* code, size_t index, const char* expected) {
    throw CodedError(
        code, "argument " + std::to_string(index + 1) + " of an addon call must be " + expected);
  }

  static void Expect(bool holds, size_t index, const char* expected) {
    if (!holds) Refuse("ERR_INVALID_ARG_TYPE", index, expected);
  }

  const Napi::CallbackInfo& info_;
};
