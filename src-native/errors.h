#pragma once

#include <stdexcept>
#include <string>

// JavaScript receives this as an Error with this `code`. Never throw it across a library's frames.
struct CodedError : std::runtime_error {
  CodedError(const char* code, const std::string& message)
      : std::runtime_error(message), code(code) {}
  const char* code;
};
