import { openTab } from '../../app/tabs';
import { bridgeTab, useBridge } from './store';

export interface BridgeWish {
  /** The name of the service's folder. */
  service?: string;
  target?: string;
  /** Turned on beside those that already are. */
  repairs?: readonly string[];
}

export async function openBridge({ service, target = '', repairs = [] }: BridgeWish = {}): Promise<void> {
  useBridge.setState({ settings: { service, target, port: '', repairs: [...repairs] } });
  openTab(bridgeTab);
}
