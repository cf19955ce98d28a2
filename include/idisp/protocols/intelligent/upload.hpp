#pragma once

#include "idisp/protocols/intelligent/flasher.hpp"

namespace idisp::intelligent {

/// Appends the bitmaps to the store, and calls `stored` with each one's number. If they do not all fit, it throws a
/// `StoreRefusal` before the first is sent.
///
/// Only where the screens do not show that the store is formatted does the first go ahead of that check, as nothing but
/// an upload can tell.
void upload_all(Flasher& flasher, const std::vector<Bitmap>& bitmaps, bool verify,
                const std::function<void(BitmapNumber)>& stored);

} // namespace idisp::intelligent
