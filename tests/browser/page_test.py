"""Clicks through the simulator's page in headless Chromium. scripts/browser.sh runs this, with idisp on the PATH.

With SCREENSHOTS set to a folder, pictures of the page are left there. `Timing` is for scripts/bench.sh.
"""
import os
import statistics
import subprocess
import time
from pathlib import Path

from selenium.webdriver.common.by import By

from page_case import EXAMPLES, PageCase


class Page(PageCase):
    def test_clicks_reach_the_users_program_and_its_texts_the_page(self):
        self.start_thermostat()
        program = self.enterContext(subprocess.Popen(
            ["idisp", "monitor", "--layout", self.layout, "--texts", "--exec", 'echo "goal $IDISP_EVENT_NAME"'],
            env={**os.environ, **self.variables}, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL))
        self.addCleanup(program.terminate)
        program.stdin.write("temp 21.5°C\nhumidity 46%\noutside -3.0°C\npower 65\nclock 18:42\n".encode())
        program.stdin.flush()
        self.until(lambda: self.find("input[name=clock]").get_property("value") == "18:42")
        self.at(430, 220).click().perform()
        self.until(lambda: self.find("input[name=goal]").get_property("value") == "warmer")
        for x, screen in ((420, "help"), (300, "lock"), (180, "comfort"), (60, "home")):
            self.at(x, 300).click().perform()
            self.await_text("#subject", f"screen {screen}")
            self.until(lambda x=x: self.pixel(x, 265) == [255, 142, 57])
        names = [name.text for name in self.browser.find_elements(By.CSS_SELECTOR, "#events strong")]
        self.assertEqual(names, ["to_home", "to_comfort", "to_lock", "to_help", "warmer"])

    def test_a_drag_works_a_slider(self):
        self.start_thermostat()
        self.at(180, 300).click().perform()
        self.until(lambda: self.pixel(50, 125) == [0, 0, 0])
        actions = self.at(50, 125).click_and_hold()
        for x, y in ((100, 125), (200, 60), (400, 220)):  # it ends on a button, which must not be pressed
            self.at(x, y, actions)
        actions.release().perform()
        self.await_text("#events li", "scaled 26")
        self.until(lambda: self.pixel(245, 125) == [0, 0, 0])
        self.assertNotIn("cosy", self.find("#events").text)

    def test_typing_hovering_and_the_buttons(self):
        self.start_thermostat()
        typed = {"temp": "21.5°C", "humidity": "46%", "outside": "-3.0°C", "goal": "22.0°C", "clock": "18:42", "power": "65"}
        for name, text in typed.items():
            self.find(f"input[name={name}]").send_keys(text)
            self.idisp("sim", "expect", "text", name, text, "--layout", "layout.json")
        self.at(350, 220).click().perform()
        self.at(430, 220).click().perform()
        self.await_text("#hovered", "warmer button, id 58039, 67x64 at 397,186")
        self.assertEqual(self.find("#pointer").text, "x 430 y 220")
        self.await_text("#events", "warmer")
        self.photograph("page")
        self.find("#outline").click()
        self.assertEqual(len(self.browser.find_elements(By.CSS_SELECTOR, "#areas div")), 5)
        self.find("input[name=power]").send_keys("x1")
        self.await_text("#refusal", "takes a number")
        self.find("#reset").click()
        self.until(lambda: self.find("input[name=temp]").get_property("value") == "")
        self.find("#plug").click()
        self.await_text("#status", "unplugged")
        self.until(lambda: not os.path.exists(self.variables["IDISP_PORT"]))
        self.find("#plug").click()
        self.until(lambda: os.path.exists(self.variables["IDISP_PORT"]))

    def test_breaking_and_mending_the_layout(self):
        self.start_thermostat()
        self.at(300, 300).click().perform()
        self.await_text("#subject", "screen lock")
        self.edit('"text": "Child lock"', '"txet": "<img src=x>"')
        line = self.layout.read_text().split("txet")[0].count("\n") + 1
        self.await_text("#problems", f'Line {line}, error: a label has no key "txet"')
        self.assertIn("<img src=x>", self.find("#problems").text)
        self.photograph("error")
        self.edit('"name": "pin"', '"name": "<b>pin</b>"')
        self.edit('"night": "#101821"', '"night": "#0000FF"')
        self.edit('"txet"', '"text"')
        self.until(lambda: self.pixel(2, 2) == [0, 0, 255] and not self.find("#problems-card").is_displayed())
        self.await_text("#labels", "<b>pin</b>")
        self.assertIn("screen lock", self.find("#subject").text)

    def test_live_objects_in_a_low_window(self):
        self.start("--layout", str(EXAMPLES / "charger" / "layout.json"))
        self.browser.set_window_size(1366, 768)
        self.await_text("#labels", "history")
        self.until(lambda: self.find("#frame").get_property("naturalWidth") == 480)
        self.assertTrue(self.browser.execute_script(
            "return arguments[0].getBoundingClientRect().bottom <= innerHeight", self.find("#display")))
        self.at(410, 48).click().perform()
        self.await_text("#events", "toggle")
        self.until(lambda: self.find("select[name=charge]").get_property("value") == "on")
        self.find("select[name=status] option[value=alarm]").click()
        self.until(lambda: (self.pixel(36, 34) or [0])[0] > 200)
        self.photograph("objects")

    def test_a_narrow_window(self):
        self.start_thermostat()
        self.browser.set_window_size(420, 900)
        self.at(420, 300).click().perform()
        self.await_text("#subject", "screen help")
        self.assertTrue(self.browser.execute_script("return document.documentElement.scrollWidth <= innerWidth"))
        self.until(lambda: self.pixel(420, 265) == [255, 142, 57])
        self.photograph("narrow")

    def test_a_panel_shows_its_variables_and_emits(self):
        self.start("--protocol", "topway")
        self.idisp("send", "--protocol", "topway", "text", "0x80", "<i>Hi</i>")
        self.await_text("#variables", "<i>Hi</i>")
        address, number = self.browser.find_elements(By.CSS_SELECTOR, "form.value input")
        address.send_keys("0x080000")
        number.send_keys("-5\n")
        self.await_text("#events", "value -5, address 0x080000")
        self.photograph("topway")

    def test_a_file_of_names_gives_names_keys_and_graphs(self):
        names = str(EXAMPLES / "topway/names.json")
        self.start("--layout", names)
        self.idisp("send", "text", "trend", "20;21.5;25;24;31.5", "--layout", names)
        self.await_text("#variables", "31.5")
        self.assertEqual(len(self.find("#variables polyline").get_attribute("points").split()), 60)
        self.find("input[name=goal]").send_keys("22.5\n")
        self.await_text("#events", "scaled 22.5")
        self.find("button[name=boost]").click()
        self.await_text("#events", "boost")
        self.photograph("names")

    def test_a_nextion_lists_what_is_entered_in_a_component_with_an_id(self):
        self.start("--layout", str(EXAMPLES / "nextion/names.json"))
        self.find("form.page input").send_keys("1\n")
        self.find("input[name=goal]").send_keys("22\n")
        self.await_text("#events", "goal")
        self.await_text("#events", "value 22")
        self.photograph("nextion")

    def test_a_dwin_lists_touches_and_no_replies(self):
        names = str(EXAMPLES / "dwin/names.json")
        self.start("--layout", names)
        self.idisp("send", "text", "total", "70000.5", "--layout", names)
        self.await_text("#variables", "70000.5")
        self.find("button[name=reset]").click()
        self.await_text("#events", "reset")
        self.assertEqual(len(self.browser.find_elements(By.CSS_SELECTOR, "#events li")), 1)
        self.photograph("dwin")

    def test_the_cell_stream_shows(self):
        self.start("--protocol", "cells")
        self.idisp("stream", "-q", "flame.svg", "--grid", "30x20", "--background", "lime")
        self.until(lambda: self.find("#frame").get_property("naturalWidth") == 240 and self.pixel(2, 2) == [0, 255, 0])
        self.simulator.terminate()
        self.await_text("#status", "the simulator has stopped")


class Timing(PageCase):
    def runTest(self):
        """Prints the milliseconds from a click and from a save to the new picture, and the idle share of a processor."""
        self.start_thermostat()
        self.browser.execute_script("""
            addEventListener("pointerdown", () => { window.pressed = Date.now(); });
            document.getElementById("frame").addEventListener("load", () => { window.shown = Date.now(); });""")

        def read(name):
            time.sleep(0.6)
            return self.browser.execute_script(f"return window.{name}")

        def ticks():
            return sum(map(int, Path(f"/proc/{self.simulator.pid}/stat").read_text().split()[13:15]))

        clicks, saves = [], []
        for x in (180, 60) * 4:
            self.at(x, 300).click().perform()
            clicks.append(read("shown") - read("pressed"))
            saved = time.time() * 1000
            self.edit("Living room", "Living room.")
            self.edit('"style": "title", "text": "Comfort', '"style": "title", "text": "Comfort.')
            saves.append(read("shown") - saved)
        before = ticks()
        time.sleep(10)
        idle = (ticks() - before) / os.sysconf("SC_CLK_TCK") * 10
        print(f"{statistics.median(clicks):.0f} {statistics.median(saves):.0f} {idle:.1f}")
