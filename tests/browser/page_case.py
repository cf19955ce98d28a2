"""A simulator with its page open in headless Chromium, for the tests beside this file."""
import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException, TimeoutException
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


class PageCase(unittest.TestCase):
    picture = "#frame"

    @classmethod
    def setUpClass(cls):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking",
                     "disable-component-update", "disable-sync", "disable-dev-shm-usage",
                     "host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"):
            options.add_argument(f"--{flag}")
        if os.geteuid() == 0:  # Chromium does not start as root otherwise
            options.add_argument("--no-sandbox")
        cls.browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
        cls.addClassCleanup(cls.browser.quit)

    def start(self, *options, example="thermostat"):
        """Without an example, the layout is that of `config init`."""
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.layout = self.folder / "layout.json"
        if example:
            shutil.copytree(EXAMPLES / example, self.folder, dirs_exist_ok=True)
        else:
            subprocess.run(["idisp", "config", "init", "-q"], cwd=self.folder, check=True)
        self.simulator = self.enterContext(subprocess.Popen(
            ["idisp", "sim", "--web", "--json", *options], cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL))
        self.addCleanup(self.simulator.terminate)
        self.variables = json.loads(self.simulator.stdout.readline())
        self.browser.set_window_size(1400, 950)
        self.browser.get(self.variables["IDISP_WEB"])
        self.await_text("#status", "running")

    def start_thermostat(self):
        self.start("--layout", "layout.json")
        self.until(lambda: self.pixel(479, 319) is not None)

    def idisp(self, *words):
        subprocess.run(["idisp", *words], cwd=self.folder, env={**os.environ, **self.variables}, check=True)

    def find(self, selector):
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def until(self, condition):
        WebDriverWait(self.browser, 30, 0.02, [StaleElementReferenceException]).until(lambda _: condition())

    def await_text(self, selector, text):
        try:
            self.until(lambda: text in self.find(selector).text)
        except TimeoutException:
            self.assertIn(text, self.find(selector).text)

    def at(self, x, y, actions=None):
        """Moves the pointer to a pixel of the display."""
        actions = actions or ActionChains(self.browser, duration=0)
        left, top, width = self.browser.execute_script(
            "const box = arguments[0].getBoundingClientRect(); return [box.left, box.top, box.width];", self.find(self.picture))
        zoom = width / 480
        actions.w3c_actions.pointer_action.move_to_location(round(left + (x + 0.5) * zoom), round(top + (y + 0.5) * zoom))
        actions.w3c_actions.key_action.pause()
        return actions

    def pixel(self, x, y):
        return self.browser.execute_script("""
            const canvas = new OffscreenCanvas(480, 320).getContext("2d");
            canvas.drawImage(document.getElementById("frame"), 0, 0);
            const [red, green, blue, alpha] = canvas.getImageData(arguments[0], arguments[1], 1, 1).data;
            return alpha ? [red, green, blue] : null; // null while a picture is loading""", x, y)

    def edit(self, old, new):
        text = self.layout.read_text()
        self.assertIn(old, text)
        self.layout.write_text(text.replace(old, new))

    def photograph(self, name):
        if "SCREENSHOTS" in os.environ:
            self.browser.save_screenshot(f"{os.environ['SCREENSHOTS']}/{name}.png")
