#pragma once

#include "idisp/protocols/common/upload.hpp"

/// The .tft files that the vendor's editor makes, and their upload.
namespace idisp::nextion {

/// Throws unless its size and its checksum are right.
void check_project_file(ByteView file);
/// Throws unless the file is for this model, which is spelt as the display tells it.
void check_model(ByteView file, const std::string& model);

protocols::UploadResult upload(ByteView file, Port& port, const Clock& clock, const protocols::UploadOptions& options);

inline constexpr protocols::Uploader uploader{
    .suffix = ".tft", .largest_file = std::size_t{128} << 20, .check = check_project_file, .upload = upload};

} // namespace idisp::nextion
