import '@fontsource-variable/inter/index.css';
import '@fontsource-variable/jetbrains-mono/index.css';
import './ui/tokens.css';
import './ui/kit.css';
import { createRoot } from 'react-dom/client';
import { startLog } from './app/log';
import { Shell } from './app/shell';
import { start } from './app/start';

startLog();
const root = document.getElementById('root');
if (root) createRoot(root).render(<Shell />);
void start();
